/* Tuples are sorted as tags: 32 of their bits at a time, above their index. */
#include "algo/number_sort.h"

#include <stdlib.h>

#include "base/bits.h"

/* Ties that are few, or that outlast this many rounds, are settled by comparing. */
enum { FEW_TIES = 8, ROUNDS_MAX = 8 };

struct tuples {
	const uint64_t *numbers;
	size_t width;
};

static const uint64_t *
tuple_of(const struct tuples *tuples, uint64_t tag)
{
	return tuples->numbers + (uint32_t)tag * tuples->width;
}

static int
compare_tagged(const void *a, const void *b, void *context)
{
	const struct tuples *tuples = context;

	return compare_tuples(tuple_of(tuples, *(const uint64_t *)a),
	    tuple_of(tuples, *(const uint64_t *)b), tuples->width);
}

static void
sort_tags(struct tuples *tuples, uint64_t *tags, uint64_t *spare, size_t count, unsigned round)
{
	if (count <= FEW_TIES || round == ROUNDS_MAX) {
		qsort_r(tags, count, sizeof(*tags), compare_tagged, tuples);
		return;
	}
	for (size_t i = 0; i < count; i++)
		tags[i] = (tuple_of(tuples, tags[i])[round / 2] << round % 2 * 32 & high_bits(32)) |
		    (uint32_t)tags[i];
	sort_numbers(tags, spare, count);
	for (size_t start = 0, end; round + 1 < 2 * tuples->width && start < count; start = end) {
		for (end = start + 1; end < count && (tags[end] ^ tags[start]) >> 32 == 0;)
			end++;
		if (end - start > 1)
			sort_tags(tuples, tags + start, spare, end - start, round + 1);
	}
}

void
sort_tuples(const uint64_t *from, uint64_t *to, uint64_t *spare, size_t count, size_t width)
{
	struct tuples tuples = {from, width};

	for (size_t i = 0; i < count; i++)
		spare[i] = i;
	sort_tags(&tuples, spare, spare + count, count, 0);
	for (size_t i = 0; i < count; i++)
		memcpy(to + i * width, tuple_of(&tuples, spare[i]), width * sizeof(*to));
}
