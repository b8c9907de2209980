/* Sorting 64-bit numbers, and tuples of them. */
#ifndef ALGO_NUMBER_SORT_H
#define ALGO_NUMBER_SORT_H

#include <stddef.h>
#include <stdint.h>

/* Sorts `count` `numbers` in ascending order.  `spare` has room for as many. */
void sort_numbers(uint64_t *numbers, uint64_t *spare, size_t count);

/*
 * Sorts `count` numbers below 2^`bits` into `to` on `threads`, and spoils `from`.  Returns 0 or -1.
 */
int sort_numbers_apart(uint64_t *from, uint64_t *to, size_t count, unsigned bits, unsigned threads);

/* Returns how many of `count` ascending `numbers` are less than `number`. */
static inline size_t
count_below(const uint64_t *numbers, size_t count, uint64_t number)
{
	size_t low = 0;

	while (low < count) {
		const size_t middle = low + (count - low) / 2;

		if (numbers[middle] < number)
			low = middle + 1;
		else
			count = middle;
	}
	return low;
}

/* Returns -1, 0 or 1 as tuple `a` is below, equal to or above `b`.  Each has `width` numbers. */
static inline int
compare_tuples(const uint64_t *a, const uint64_t *b, size_t width)
{
	for (size_t i = 0; i < width; i++)
		if (a[i] != b[i])
			return a[i] < b[i] ? -1 : 1;
	return 0;
}

/* Sorts `count` tuples, fewer than 2^32, of `from` into `to`.  `spare` has two numbers for each. */
void sort_tuples(const uint64_t *from, uint64_t *to, uint64_t *spare, size_t count, size_t width);

#endif
