/* Counting strings by their length or their count. */
#include "stats/spectrum.h"

#include <stdlib.h>

#include "base/bits.h"
#include "base/memory.h"

int
spectrum_add(struct spectrum *spectrum, uint64_t value, uint64_t gc)
{
	const size_t index =
	    value < SPECTRUM_SMALL ? value : max_u64(spectrum->end, SPECTRUM_SMALL);

	if (RESERVE(spectrum->rows, spectrum->capacity, index + 1))
		return -1;
	while (spectrum->end <= index)
		spectrum->rows[spectrum->end++] = (struct spectrum_row){0};
	struct spectrum_row *row = &spectrum->rows[index];

	*row = (struct spectrum_row){value, row->count + 1, row->gc + gc};
	return 0;
}

static int
compare_rows(const void *a, const void *b)
{
	const struct spectrum_row *first = a, *second = b;

	return (first->value > second->value) - (first->value < second->value);
}

void
spectrum_finish(struct spectrum *spectrum)
{
	struct spectrum_row *rows = spectrum->rows;

	spectrum->row_count = 0;
	if (spectrum->end > SPECTRUM_SMALL)
		qsort(rows + SPECTRUM_SMALL, spectrum->end - SPECTRUM_SMALL, sizeof(*rows),
		    compare_rows);
	for (size_t i = 0; i < spectrum->end; i++) {
		const struct spectrum_row row = rows[i];

		if (spectrum->row_count > 0 && rows[spectrum->row_count - 1].value == row.value) {
			rows[spectrum->row_count - 1].count += row.count;
			rows[spectrum->row_count - 1].gc += row.gc;
		} else if (row.count > 0) {
			rows[spectrum->row_count++] = row;
		}
	}
	spectrum->end = 0;
}

void
spectrum_free(struct spectrum *spectrum)
{
	free(spectrum->rows);
	*spectrum = (struct spectrum){0};
}
