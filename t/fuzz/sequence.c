/* Sequence streams: described, packed again, and written as FASTA. */
#include "fuzz.h"

#include "seqio/fasta_writer.h"
#include "seqio/sequence_stream.h"

static int
write_records(const struct text *text, struct output *output)
{
	struct fasta_writer *writer = fasta_writer_new(output, &text->alphabet, FASTA_WIDTH);
	bool failed = !writer;

	for (size_t i = 0; i < text->layout.record_count && !failed; i++) {
		const struct record *record = &text->layout.records[i];

		failed =
		    fasta_begin_range(writer, layout_name(&text->layout, record->name), 0, 0) < 0 ||
		    fasta_write_text(writer, text, record->start, record->length) < 0 ||
		    fasta_end(writer) < 0;
	}
	fasta_writer_free(writer);
	return failed ? -1 : 0;
}

int
fuzz_target(struct fuzz *fuzz)
{
	const struct read_options options = {0};
	struct buffer facts = {0};
	struct text text;
	int result = sequence_describe(fuzz->source, &facts);

	buffer_free(&facts);
	if (result < 0)
		return -1;
	fuzz_load(fuzz, fuzz->data, fuzz->size);
	result =
	    text_read(&fuzz->inputs, &options, &text) < 0 ? -1 : write_records(&text, fuzz->output);
	text_free(&text);
	fuzz_load(fuzz, fuzz->data, fuzz->size);
	return result < 0 ? -1 : sequence_pack(&fuzz->inputs, &options, fuzz->output);
}
