#include "cli/command.h"
#include "cli/values.h"
#include "seq/fasta_writer.h"

static uint64_t width = FASTA_WIDTH;

static int
set_width(struct invocation *call, const char *value)
{
	(void)call;
	return parse_number("--width", value, 0, UINT64_MAX, &width);
}

/* Writes what has been read, and drops it.  `begun` says that the first record has its header. */
static int
write_batch(struct fasta_writer *writer, struct text *text, bool *begun)
{
	const struct layout *layout = &text->layout;

	for (size_t i = 0; i < layout->record_count; i++) {
		const struct record *record = &layout->records[i];
		const char *name = layout_name(layout, record->name);
		bool open = text->open && i + 1 == layout->record_count;

		/* The header of a part of a record gives its end, so it waits for that. */
		if (open && !*begun && record->origin > 0)
			return i > 0 ? text_drop(text, record->length) : 0;
		if (!*begun &&
		    fasta_begin_range(writer, name, record->origin,
			record->origin > 0 ? record->origin + record->length : 0) < 0)
			return -1;
		if (fasta_write_text(writer, text, record->start, record->length) < 0 ||
		    (!open && fasta_end(writer) < 0))
			return -1;
		*begun = open;
	}
	return text_drop(text, 0);
}

static int
unpack(struct reader *reader, struct text *text, struct output *output)
{
	struct fasta_writer *writer;
	bool begun = false;
	int more = reader_fill(reader);

	if (more > 0 && text->alphabet.kind == ALPHABET_TEXT)
		more = reader_finish(reader);
	if (more < 0 || !(writer = fasta_writer_new(output, &text->alphabet, width)))
		return -1;
	while (more > 0)
		more = write_batch(writer, text, &begun) < 0 ? -1 : reader_fill(reader);
	if (more == 0)
		more = write_batch(writer, text, &begun);
	fasta_writer_free(writer);
	return more;
}

static int
run(struct invocation *call)
{
	struct text text;
	struct reader *reader =
	    text_init(&text) < 0 ? NULL : reader_open(&call->inputs, &call->read, &text);
	int result = reader ? unpack(reader, &text, call->output) : -1;

	reader_close(reader);
	text_free(&text);
	return result;
}

static const struct option_spec OWN_OPTIONS[] = {
    {"width", 'w', "N", "symbols on a line of FASTA (60); 0 for a record a line", set_width},
    {0},
};

static const struct command COMMAND = {
    .name = "seq-unpack",
    .operands = "[file ...]",
    .summary = "Write sequence streams, or any sequence files, as FASTA.",
    .options = OPTIONS_INPUT,
    .own_options = OWN_OPTIONS,
    .run = run,
};

int
main(int argc, char **argv)
{
	return command_main(&COMMAND, argc, argv);
}
