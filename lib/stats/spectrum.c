/* Counting strings by their length or their count. */
#include "stats/spectrum.h"

#include <stdlib.h>
#include <string.h>

#include "base/bits.h"
#include "base/memory.h"

int
spectrum_add(struct spectrum *spectrum, uint64_t value, uint64_t gc)
{
	if (!spectrum->rows) {
		spectrum->rows = memory_zeroed(SPECTRUM_SMALL, sizeof(*spectrum->rows));
		if (!spectrum->rows)
			return -1;
		spectrum->capacity = SPECTRUM_SMALL;
	}
	if (value < SPECTRUM_SMALL) {
		struct spectrum_row *row = &spectrum->rows[value];

		*row = (struct spectrum_row){value, row->count + 1, row->gc + gc};
		spectrum->small_end = max_u64(spectrum->small_end, value + 1);
		return 0;
	}
	size_t index = SPECTRUM_SMALL + spectrum->large_count;

	if (RESERVE(spectrum->rows, spectrum->capacity, index + 1))
		return -1;
	spectrum->rows[index] = (struct spectrum_row){value, 1, gc};
	spectrum->large_count++;
	return 0;
}

static int
compare_rows(const void *a, const void *b)
{
	const struct spectrum_row *first = a, *second = b;

	return (first->value > second->value) - (first->value < second->value);
}

/* Moves rows, which ascend, to the end of the finished ones. */
static void
gather_rows(struct spectrum *spectrum, size_t start, size_t count)
{
	struct spectrum_row *rows = spectrum->rows;

	for (size_t i = start; i < start + count; i++) {
		struct spectrum_row row = rows[i];

		rows[i] = (struct spectrum_row){0};
		if (spectrum->row_count > 0 && rows[spectrum->row_count - 1].value == row.value) {
			rows[spectrum->row_count - 1].count += row.count;
			rows[spectrum->row_count - 1].gc += row.gc;
		} else if (row.count > 0) {
			rows[spectrum->row_count++] = row;
		}
	}
}

void
spectrum_finish(struct spectrum *spectrum)
{
	if (spectrum->large_count > 1)
		qsort(spectrum->rows + SPECTRUM_SMALL, spectrum->large_count,
		    sizeof(*spectrum->rows), compare_rows);
	gather_rows(spectrum, 0, spectrum->small_end);
	gather_rows(spectrum, SPECTRUM_SMALL, spectrum->large_count);
}

void
spectrum_clear(struct spectrum *spectrum)
{
	if (spectrum->row_count > 0)
		memset(spectrum->rows, 0, spectrum->row_count * sizeof(*spectrum->rows));
	spectrum->row_count = spectrum->small_end = spectrum->large_count = 0;
}

void
spectrum_free(struct spectrum *spectrum)
{
	free(spectrum->rows);
	*spectrum = (struct spectrum){0};
}
