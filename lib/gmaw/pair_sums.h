/*
 * A sum for each pair of texts, to which sets of texts add a weight: each pair within the set gets
 * it, and so does each text paired with itself.  A set is a mask, in which text i is bit i % 64 of
 * number i / 64.
 */
#ifndef GMAW_PAIR_SUMS_H
#define GMAW_PAIR_SUMS_H

#include "gmaw/matrix.h"

/* Returns the most bytes that the sums for `text_count` texts take. */
uint64_t pair_sums_memory(size_t text_count);

/* Returns sums of 0 for `text_count` texts, for the use of one thread at a time; or NULL. */
struct pair_sums *pair_sums_new(size_t text_count);

/* Frees `sums`, which may be NULL. */
void pair_sums_free(struct pair_sums *sums);

/* Adds `weight` to `sums` for the pairs in `mask`.  The sums wrap around, so it may be negative. */
void pair_sums_add(struct pair_sums *sums, const uint64_t *mask, uint128 weight);

/*
 * Ends the adding to `sums`, and hands them over as a triangle by pair_index, for free().  It
 * cannot fail.  `sums` still needs pair_sums_free.
 */
uint128 *pair_sums_take(struct pair_sums *sums);

#endif
