/*
 * Shortens a word in an FM-index.  Its range widens to the nearest rows on either side whose LCP is
 * below the new length.  They are nearly always close by; a tree of minima finds the others in a
 * few steps, however far they are. The first row and the one after the last have an LCP of 0, so
 * every search ends.
 */
#include "match/fm_index.h"

/* Where the row's LCP is among the large ones, or would be. */
static uint64_t
large_rank(const struct fm_index *index, uint64_t row)
{
	const uint8_t *block = index->lcp + row / FM_LCP_BLOCK * FM_LCP_BLOCK,
		      offset = row % FM_LCP_BLOCK;
	uint8_t before = 0;

	for (uint8_t i = 0; i < (uint8_t)FM_LCP_BLOCK; i++)
		before = (uint8_t)(before + ((i < offset) & (block[i] == FM_LARGE)));
	return index->large_before[row / FM_LCP_BLOCK] + before;
}

ALWAYS_INLINE uint64_t
lcp_of(const struct fm_index *index, uint64_t row)
{
	return index->lcp[row] < FM_LARGE ? index->lcp[row] : index->large[large_rank(index, row)];
}

ALWAYS_INLINE bool
at_edge(uint64_t at, bool up)
{
	return at % FM_LCP_BLOCK == (up ? FM_LCP_BLOCK - 1 : 0);
}

/* Moves the row within its LCP block, to one whose LCP is below the bound if there is any. */
ALWAYS_INLINE bool
search_block(const struct fm_index *index, uint64_t *row, uint64_t bound, bool up)
{
	const uint64_t step = up ? 1 : UINT64_MAX;

	if (bound <= FM_LARGE) {
		for (; index->lcp[*row] >= bound; *row += step)
			if (at_edge(*row, up))
				return false;
		return true;
	}
	if (index->lcp[*row] < FM_LARGE)
		return true;
	for (uint64_t rank = large_rank(index, *row);
	     index->lcp[*row] == FM_LARGE && index->large[rank] >= bound;
	     *row += step, rank += step)
		if (at_edge(*row, up))
			return false;
	return true;
}

ALWAYS_INLINE uint64_t
nearest_below(const struct fm_index *index, uint64_t row, uint64_t bound, bool up)
{
	const uint64_t step = up ? 1 : UINT64_MAX, entry = up ? 0 : FM_LCP_BLOCK - 1;
	unsigned level = 0;

	if (search_block(index, &row, bound, up))
		return row;
	uint64_t at = row / FM_LCP_BLOCK;

	do {
		for (; at_edge(at, up); level++)
			at /= FM_LCP_BLOCK;
		at += step;
	} while (index->minima[level][at] >= bound);
	while (level-- > 0)
		for (at = at * FM_LCP_BLOCK + entry; index->minima[level][at] >= bound;)
			at += step;
	row = at * FM_LCP_BLOCK + entry;
	search_block(index, &row, bound, up);
	return row;
}

/* In a sound index both LCPs are below the length; a forged one must not keep us here. */
uint64_t
fm_shorten(const struct fm_index *index, struct fm_range *range, uint64_t length)
{
	length =
	    min_u64(max_u64(lcp_of(index, range->low), lcp_of(index, range->high)), length - 1);
	if (length == 0)
		*range = (struct fm_range){0, index->rows};
	else
		*range = (struct fm_range){nearest_below(index, range->low, length, false),
		    nearest_below(index, range->high, length, true)};
	return length;
}
