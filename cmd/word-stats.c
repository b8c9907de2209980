/* word-stats: how many words there are of each length, or with each count. */
#include "cli/word_input.h"
#include "seqio/fasta_writer.h"
#include "stats/spectrum_table.h"

static struct spectrum_style style;

static int
measure_group(struct word_reader *reader, struct spectrum *spectrum)
{
	struct word word;
	int status;

	spectrum_clear(spectrum);
	while ((status = word_reader_next(reader, &word)) > 0)
		if (spectrum_add(spectrum, style.by_count ? word.count : word.length,
			style.has_gc ? word_reader_gc(reader, &word) : 0))
			return -1;
	spectrum_finish(spectrum);
	return status;
}

static int
print_groups(struct word_reader *reader, struct output *output)
{
	struct spectrum spectrum = {0};
	struct buffer table = {0};
	const char *name;
	int status = spectrum_append_header(&table, style);

	while (status >= 0 && (status = word_reader_group(reader, &name)) > 0) {
		if (measure_group(reader, &spectrum) < 0 || fasta_append_header(&table, name) ||
		    spectrum_append_rows(&table, &spectrum, style) || output_drain(output, &table))
			status = -1;
	}
	spectrum_free(&spectrum);
	buffer_free(&table);
	return status;
}

static int
run(struct invocation *call)
{
	call->words.counts = style.by_count ? COUNTS_NEEDED : COUNTS_IGNORED;
	struct word_reader *reader = word_input_open(call);

	if (!reader)
		return -1;
	style.bars |= output_is_terminal(call->output);
	style.has_gc = !style.by_count && word_reader_facts(reader)->has_gc;
	int status = print_groups(reader, call->output);

	word_reader_close(reader);
	return status;
}

static const struct option_spec own_options[] = {
    {"by-count", 0, NULL, "print how many words have each count", .flag = &style.by_count},
    {"bars", 0, NULL, "draw the chart that a terminal gets, wherever the output goes",
	SECTION_OUTPUT, .flag = &style.bars},
    {0},
};

static const struct command command = {
    .name = "word-stats",
    .summary = "Print how many words there are of each length, and their GC content.",
    .example = "maw-emit -O bin genome.fa | word-stats",
    .options = WORD_INPUT_OPTIONS,
    .own_options = own_options,
    .run = run,
};

int
main(int argc, char **argv)
{
	return command_main(&command, argc, argv);
}
