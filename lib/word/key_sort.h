/* Radix sort for 64-bit keys. */
#ifndef WORD_KEY_SORT_H
#define WORD_KEY_SORT_H

#include <stddef.h>
#include <stdint.h>

/* Sorts `keys` in ascending order; `spare` has room for as many.  With one thread it cannot fail.
 */
int keys_sort(uint64_t *keys, uint64_t *spare, size_t count, unsigned threads);

#endif
