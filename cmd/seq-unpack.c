#include "cli/command.h"
#include "cli/width.h"
#include "seqio/fasta_writer.h"

struct printer {
	struct output *output;
	struct fasta_writer *writer;
	bool begun; /* the batch's first record has had its header */
};

static int
print_batch(void *context, struct text *text)
{
	struct printer *printer = context;
	const struct layout *layout = &text->layout;

	if (!printer->writer &&
	    !(printer->writer = fasta_writer_new(printer->output, &text->alphabet, width_chosen())))
		return -1;
	for (size_t i = 0; i < layout->record_count; i++) {
		const struct record *record = &layout->records[i];
		uint64_t end = record->origin > 0 ? record->origin + record->length : 0;
		bool open = text->open && i + 1 == layout->record_count;

		/* The header of a part of a record gives its end, so it waits for that. */
		if (open && !printer->begun && record->origin > 0)
			return i > 0 ? text_drop(text, record->length) : 0;
		if ((!printer->begun &&
			fasta_begin_range(printer->writer, layout_name(layout, record->name),
			    record->origin, end) < 0) ||
		    fasta_write_text(printer->writer, text, record->start, record->length) < 0 ||
		    (!open && fasta_end(printer->writer) < 0))
			return -1;
		printer->begun = open;
	}
	return text_drop(text, 0);
}

static int
run(struct invocation *call)
{
	struct printer printer = {.output = call->output};
	int result = text_read_batches(&call->inputs, &call->read, print_batch, &printer);

	fasta_writer_free(printer.writer);
	return result;
}

static const struct option_spec own_options[] = {WIDTH_OPTION, {0}};

static const struct command command = {
    .name = "seq-unpack",
    .operands = "[file ...]",
    .summary = "Write sequence streams, or any sequence files, as FASTA.",
    .options = OPTIONS_INPUT,
    .own_options = own_options,
    .run = run,
};

int
main(int argc, char **argv)
{
	return command_main(&command, argc, argv);
}
