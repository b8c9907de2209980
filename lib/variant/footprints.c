/* Sweeps over the variants in the genome's order. */
#include "variant/footprints.h"

#include <stdlib.h>

#include "base/bits.h"

static int
compare_footprints(const void *first, const void *second)
{
	const struct footprint *a = first, *b = second;

	if (a->chromosome != b->chromosome)
		return a->chromosome < b->chromosome ? -1 : 1;
	return (a->start > b->start) - (a->start < b->start);
}

uint64_t
footprints_count_close(struct footprint *footprints, size_t count, uint64_t length)
{
	uint64_t close = 0, reach = 0;

	if (count > 0)
		qsort(footprints, count, sizeof(*footprints), compare_footprints);
	for (size_t i = 1; i < count; i++) {
		const struct footprint *at = &footprints[i], *before = at - 1;

		reach = at->chromosome == before->chromosome
		    ? max_u64(reach, before->end + length - 1)
		    : 0;
		close += at->start != before->start && at->start < reach;
	}
	return close;
}
