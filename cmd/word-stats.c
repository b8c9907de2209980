/* word-stats: how many words there are of each length, or with each count. */
#include <inttypes.h>

#include "cli/word_input.h"
#include "seqio/fasta_writer.h"
#include "stats/spectrum.h"

enum { BAR_WIDTH = 50 };

static bool bars, by_count, has_gc;

static int
append_figures(struct buffer *to, uint64_t words, uint64_t letters, uint64_t gc)
{
	if (buffer_format(to, bars ? " %12" PRIu64 : "\t%" PRIu64, words))
		return -1;
	if (by_count)
		return 0;
	if (!has_gc || letters == 0)
		return buffer_string(to, bars ? "     NA" : "\tNA");
	return buffer_format(to, "%c%.4f", bars ? ' ' : '\t', (double)gc / (double)letters);
}

static int
append_bar(struct buffer *to, uint64_t count, uint64_t most)
{
	char bar[1 + BAR_WIDTH] = {' '};
	size_t width = (size_t)(((uint128)count * BAR_WIDTH + most / 2) / most);

	memset(bar + 1, '#', width);
	return width ? buffer_append(to, bar, 1 + width) : buffer_string(to, " .");
}

/* Appends the rows of `spectrum` to `to`; a chart ends with the totals.  Returns 0 or -1. */
static int
append_rows(struct buffer *to, const struct spectrum *spectrum)
{
	uint64_t most = 1, words = 0, letters = 0, gc = 0;

	for (size_t i = 0; i < spectrum->row_count; i++)
		most = max_u64(most, spectrum->rows[i].count);
	for (size_t i = 0; i < spectrum->row_count; i++) {
		const struct spectrum_row *row = &spectrum->rows[i];

		if (buffer_format(to, "%*" PRIu64, bars ? 7 : 0, row->value) ||
		    append_figures(to, row->count, row->count * row->value, row->gc) ||
		    (bars && append_bar(to, row->count, most)) || buffer_byte(to, '\n'))
			return -1;
		words += row->count;
		letters += row->count * row->value;
		gc += row->gc;
	}
	if (!bars)
		return 0;
	if (buffer_format(to, "%7s", "all") || append_figures(to, words, letters, gc))
		return -1;
	return buffer_byte(to, '\n');
}

static int
measure_group(struct word_reader *reader, struct spectrum *spectrum)
{
	struct word word;
	int status;

	while ((status = word_reader_next(reader, &word)) > 0)
		if (spectrum_add(spectrum, by_count ? word.count : word.length,
			has_gc ? word_reader_gc(reader, &word) : 0))
			return -1;
	spectrum_finish(spectrum);
	return status;
}

static int
print_groups(struct word_reader *reader, struct output *output)
{
	struct spectrum spectrum = {0};
	struct buffer table = {0};
	const char *name, *title = by_count ? "count" : "length";
	int status = bars
	    ? buffer_format(&table, "%7s %12s%s\n", title, "words", by_count ? "" : "     gc")
	    : buffer_format(&table, "%s\twords%s\n", title, by_count ? "" : "\tgc");

	while (status >= 0 && (status = word_reader_group(reader, &name)) > 0) {
		if (measure_group(reader, &spectrum) < 0 || fasta_append_header(&table, name) ||
		    append_rows(&table, &spectrum) || output_drain(output, &table))
			status = -1;
	}
	spectrum_free(&spectrum);
	buffer_free(&table);
	return status;
}

static int
run(struct invocation *call)
{
	call->words.counts = by_count ? COUNTS_NEEDED : COUNTS_IGNORED;
	struct word_reader *reader = word_input_open(call);

	if (!reader)
		return -1;
	bars |= output_is_terminal(call->output);
	has_gc = !by_count && word_reader_facts(reader)->has_gc;
	int status = print_groups(reader, call->output);

	word_reader_close(reader);
	return status;
}

static const struct option_spec own_options[] = {
    {"by-count", 0, NULL, "print how many words have each count", .flag = &by_count},
    {"bars", 0, NULL, "draw the chart that a terminal gets, wherever the output goes",
	SECTION_OUTPUT, .flag = &bars},
    {0},
};

const struct command this_command = {
    .name = "word-stats",
    .summary = "Print how many words there are of each length, and their GC content.",
    .example = "maw-emit -O bin genome.fa | word-stats",
    .options = WORD_INPUT_OPTIONS,
    .own_options = own_options,
    .run = run,
};
