/* The least of any range of some values, in constant time, from a sparse table over blocks. */
#ifndef ALGO_RANGE_MIN_H
#define ALGO_RANGE_MIN_H

#include <stddef.h>
#include <stdint.h>

/* Set the first two members.  Release `table` with free(). */
struct range_min {
	/* Returns the least of the values [from, to) by reading them; UINT64_MAX for none. */
	uint64_t (*scan)(const void *values, size_t from, size_t to);
	const void *values;
	size_t blocks;
	uint64_t *table; /* at level * blocks + b: the least of the 2^level blocks from b on */
};

/* Fills the table of `minima` for `count` values.  Returns 0 or -1. */
int range_min_init(struct range_min *minima, size_t count);

/* Returns the least of the values [from, to). */
uint64_t range_min_of(const struct range_min *minima, size_t from, size_t to);

#endif
