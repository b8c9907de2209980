/* The table and the chart of word-stats. */
#include "stats/spectrum_table.h"

#include <inttypes.h>
#include <string.h>

enum { BAR_WIDTH = 50 };

int
spectrum_append_header(struct buffer *to, struct spectrum_style style)
{
	if (style.by_count)
		return buffer_string(to, style.bars ? "  count        words\n" : "count\twords\n");
	return style.bars ? buffer_format(to, "%7s %12s %6s\n", "length", "words", "gc")
			  : buffer_string(to, "length\twords\tgc\n");
}

static int
append_figures(
    struct buffer *to, uint64_t words, uint64_t letters, uint64_t gc, struct spectrum_style style)
{
	if (buffer_format(to, style.bars ? " %12" PRIu64 : "\t%" PRIu64, words))
		return -1;
	if (style.by_count)
		return 0;
	if (!style.has_gc || letters == 0)
		return buffer_string(to, style.bars ? "     NA" : "\tNA");
	return buffer_format(to, "%c%.4f", style.bars ? ' ' : '\t', (double)gc / (double)letters);
}

static int
append_bar(struct buffer *to, uint64_t count, uint64_t most)
{
	char bar[1 + BAR_WIDTH] = {' '};
	size_t width = (size_t)(((uint128)count * BAR_WIDTH + most / 2) / most);

	memset(bar + 1, '#', width);
	return width ? buffer_append(to, bar, 1 + width) : buffer_string(to, " .");
}

int
spectrum_append_rows(
    struct buffer *to, const struct spectrum *spectrum, struct spectrum_style style)
{
	uint64_t most = 1, words = 0, letters = 0, gc = 0;

	for (size_t i = 0; i < spectrum->row_count; i++)
		most = max_u64(most, spectrum->rows[i].count);
	for (size_t i = 0; i < spectrum->row_count; i++) {
		const struct spectrum_row *row = &spectrum->rows[i];

		if (buffer_format(to, "%*" PRIu64, style.bars ? 7 : 0, row->value) ||
		    append_figures(to, row->count, row->count * row->value, row->gc, style) ||
		    (style.bars && append_bar(to, row->count, most)) || buffer_byte(to, '\n'))
			return -1;
		words += row->count;
		letters += row->count * row->value;
		gc += row->gc;
	}
	if (!style.bars)
		return 0;
	if (buffer_format(to, "%7s", "all") || append_figures(to, words, letters, gc, style))
		return -1;
	return buffer_byte(to, '\n');
}
