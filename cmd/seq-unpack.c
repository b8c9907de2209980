/* seq-unpack: writes any sequence input as FASTA, a batch at a time. */
#include "cli/command.h"
#include "seqio/batches.h"
#include "seqio/fasta_writer.h"

struct unpacking {
	struct fasta_writer *writer;
	bool begun; /* the batch's first record has had its header */
};

static int
print_batch(void *context, struct batch *batch)
{
	struct unpacking *unpacking = context;
	struct fasta_writer *writer = unpacking->writer;
	const struct layout *layout = &batch->text->layout;

	for (size_t i = 0; i < layout->record_count; i++) {
		const struct record *record = &layout->records[i];
		uint64_t end = record->origin > 0 ? record->origin + record->length : 0;
		bool open = batch->text->open && i + 1 == layout->record_count;

		/* The header of a part of a record gives its end, so it waits for that. */
		if (open && !unpacking->begun && record->origin > 0) {
			batch->end = record->start;
			break;
		}
		if ((!unpacking->begun &&
			fasta_begin_range(
			    writer, layout_name(layout, record->name), record->origin, end)) ||
		    fasta_write_text(writer, batch->text, record->start, record->length) ||
		    (!open && fasta_end(writer)))
			return -1;
		unpacking->begun = open;
	}
	return 0;
}

static int
run(struct invocation *call)
{
	struct batches batches = {.plan.converting = true};
	struct unpacking unpacking = {0};

	bool failed = batches_open(&batches, &call->inputs, &call->read) ||
	    !(unpacking.writer =
		    fasta_writer_new(call->output, &batches.text.alphabet, call->width)) ||
	    batches_run(&batches, print_batch, &unpacking);

	fasta_writer_free(unpacking.writer);
	batches_close(&batches);
	return failed ? -1 : 0;
}

const struct command this_command = {
    .name = "seq-unpack",
    .summary = "Write sequence streams, or any sequence files, as FASTA.",
    .example = "seq-unpack --region chr1:101-200 genome.fa.gz",
    .options = OPTIONS_INPUT | OPTIONS_WIDTH,
    .run = run,
};
