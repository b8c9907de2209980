/* Two entries of the table cover the whole blocks of a range, and its ends are scanned. */
#include "algo/range_min.h"

#include "base/bits.h"
#include "base/memory.h"

enum { BLOCK = 64 }; /* values; with more than log n, the table is linear */

int
range_min_init(struct range_min *minima, size_t count)
{
	const size_t blocks = minima->blocks = count / BLOCK;
	uint64_t *level = minima->table = memory_alloc(blocks * bit_width(blocks), sizeof(*level));

	if (!level)
		return -1;
	for (size_t block = 0; block < blocks; block++)
		level[block] = minima->scan(minima->values, block * BLOCK, (block + 1) * BLOCK);
	for (size_t half = 1; 2 * half <= blocks; half *= 2, level += blocks)
		for (size_t block = 0; block + 2 * half <= blocks; block++)
			level[blocks + block] = min_u64(level[block], level[block + half]);
	return 0;
}

uint64_t
range_min_of(const struct range_min *minima, size_t from, size_t to)
{
	const size_t first = divide_up(from, BLOCK), end = to / BLOCK;

	if (first >= end)
		return minima->scan(minima->values, from, to);
	const unsigned power = bit_width((end - first) / 2);
	const uint64_t *level = minima->table + power * minima->blocks;

	return min_u64(min_u64(level[first], level[end - ((size_t)1 << power)]),
	    min_u64(minima->scan(minima->values, from, first * BLOCK),
		minima->scan(minima->values, end * BLOCK, to)));
}
