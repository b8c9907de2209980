/*
 * Counts the places at which packed words differ.  A word is cut into numbers of 64 bits, each with
 * as many whole letters as fit, from its highest bits down, and then zeros.
 */
#ifndef NEAR_DISTANCE_H
#define NEAR_DISTANCE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/bits.h"

struct packing {
	unsigned bits, per_number; /* of a letter; and the letters in a number */
	uint64_t high, low;        /* the highest bit of each letter, and its other bits */
};

/* Returns the packing of letters of `bits` bits. */
struct packing packing_of(unsigned bits);

/*
 * Returns a mask of a number's first `letters` letters, or of all if it has fewer.  Give 1 or more.
 */
ALWAYS_INLINE uint64_t
packing_mask(const struct packing *packing, uint64_t letters)
{
	return UINT64_MAX << (64 - min_u64(letters, packing->per_number) * packing->bits);
}

/* Returns how many letters are not 0 in `difference`, which is the exclusive or of two numbers. */
ALWAYS_INLINE unsigned
packing_distance(const struct packing *packing, uint64_t difference)
{
	return count_ones(
	    (((difference & packing->low) + packing->low) | difference) & packing->high);
}

/* Words side by side: number n of word w is numbers[n * stride + w]. */
struct word_columns {
	struct packing packing;
	size_t width;  /* the numbers of a word */
	size_t stride; /* at least COLUMN_PADDING more than the words */
	uint64_t *numbers;
};

enum { COLUMN_PADDING = 4 };

/*
 * Returns whether one of the first `count` words of `columns`, other than the word number `word`,
 * differs from that at `mismatches` places or fewer.
 */
bool columns_have_near(
    const struct word_columns *columns, size_t count, size_t word, uint64_t mismatches);

#endif
