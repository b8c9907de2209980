/*
 * Ranges of a text over one letter.  The paper leaves this case out, since the answer's length has
 * no logarithmic bound: it is one more than the longest stretch of letters in the range.
 */
#include "engine/isaw/private.h"

#include <stdlib.h>

enum { UNARY_BLOCK = 64 }; /* positions */

static int
list_stretches(struct unary_index *index, const struct text *text)
{
	uint64_t size = text->layout.size;

	for (uint64_t end = 0;; index->count++) {
		uint64_t start = text_next_letter(text, end, size);

		if (RESERVE(index->stretches, index->capacity, index->count + 1))
			return -1;
		if (start == size)
			break;
		end = text_next_break(text, start, size);
		index->stretches[index->count] = (struct unary_stretch){start, end};
	}
	index->stretches[index->count] = (struct unary_stretch){UINT64_MAX, UINT64_MAX};
	return 0;
}

/* The first stretch, from number `from` on, that ends after a position. */
static size_t
first_past(const struct unary_index *index, size_t from, uint64_t position)
{
	while (index->stretches[from].end <= position)
		from++;
	return from;
}

/* Returns the complement of the greatest length, so that a table of minima serves. */
static uint64_t
scan_longest(const void *values, size_t first, size_t end)
{
	const struct unary_stretch *stretches = values;
	uint64_t longest = 0;

	for (size_t i = first; i < end; i++)
		longest = max_u64(longest, stretches[i].end - stretches[i].start);
	return ~longest;
}

int
unary_build(struct unary_index *index, const struct text *text)
{
	size_t blocks = text->layout.size / UNARY_BLOCK + 1;

	if (list_stretches(index, text))
		return -1;
	index->longest = (struct range_min){scan_longest, .values = index->stretches};
	if (!(index->first_in_block = memory_alloc(blocks, sizeof(size_t))))
		return -1;
	for (size_t block = 0, first = 0; block < blocks; block++)
		index->first_in_block[block] = first =
		    first_past(index, first, block * UNARY_BLOCK);
	return range_min_init(&index->longest, index->count);
}

void
unary_free(struct unary_index *index)
{
	free(index->stretches);
	free(index->first_in_block);
	free(index->longest.table);
}

static uint64_t
overlap(struct unary_stretch stretch, uint64_t start, uint64_t end)
{
	start = max_u64(start, stretch.start);
	end = min_u64(end, stretch.end);
	return start < end ? end - start : 0;
}

uint64_t
unary_longest(const struct unary_index *index, uint64_t start, uint64_t end)
{
	size_t first = first_past(index, index->first_in_block[start / UNARY_BLOCK], start);
	size_t last = first_past(index, index->first_in_block[end / UNARY_BLOCK], end);

	return max_u64(~range_min_of(&index->longest, first + 1, last),
	    max_u64(overlap(index->stretches[first], start, end),
		overlap(index->stretches[last], start, end)));
}
