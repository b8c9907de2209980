/* Sorting 64-bit numbers: radix passes from the top, and sorting networks where there are any. */
#ifndef ALGO_NUMBER_SORT_H
#define ALGO_NUMBER_SORT_H

#include <stddef.h>
#include <stdint.h>

/* Ascending.  `spare` has room for `count` numbers. */
void sort_numbers(uint64_t *numbers, uint64_t *spare, size_t count);

/* The same on threads, into `to`, for numbers below 2^`bits`.  It spoils `from`. */
int sort_numbers_apart(uint64_t *from, uint64_t *to, size_t count, unsigned bits, unsigned threads);

/* How many of some ascending numbers are less than `number`. */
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

/* Orders two tuples of `width` numbers each, by the first numbers that differ. */
static inline int
compare_tuples(const uint64_t *a, const uint64_t *b, size_t width)
{
	for (size_t i = 0; i < width; i++)
		if (a[i] != b[i])
			return a[i] < b[i] ? -1 : 1;
	return 0;
}

/*
 * Copies fewer than 2^32 such tuples to `to` in ascending order.  `spare` has two numbers for
 * each.
 */
void sort_tuples(const uint64_t *from, uint64_t *to, uint64_t *spare, size_t count, size_t width);

#define compare_records compare_tuples
#define sort_records sort_tuples

#endif
