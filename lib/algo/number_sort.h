/* Sorting 64-bit numbers: radix passes from the top, and sorting networks where there are any. */
#ifndef ALGO_NUMBER_SORT_H
#define ALGO_NUMBER_SORT_H

#include <stddef.h>
#include <stdint.h>

/* Ascending.  `spare` has room for `count` numbers. */
void sort_numbers(uint64_t *numbers, uint64_t *spare, size_t count);

#endif
