/* Sums, in one run of an engine, the weight of the words that each pair of texts shares. */
#ifndef GMAW_OVERLAP_H
#define GMAW_OVERLAP_H

#include "gmaw/matrix.h"

/* Returns the bytes that each thread needs for `text_count` texts. */
uint64_t overlap_memory(size_t text_count);

/*
 * Makes `query`, which has its text_count, weigh words by `metric` on `threads` and report none.
 * Returns the sums, all zero, or NULL.
 */
struct overlap *overlap_new(struct query *query, enum metric metric, unsigned threads);

/* Frees `overlap`, which may be NULL. */
void overlap_free(struct overlap *overlap);

/*
 * For circular sequences: leaves out of text i the words longer than `limits[i]`.  The array is not
 * copied, so it must last until overlap_finish.  Returns 0 or -1.
 */
int overlap_limit_lengths(struct overlap *overlap, const uint64_t *limits);

/*
 * In place of an engine: adds, on `thread`, a word of weight 1 for each of `count` `masks`.  A mask
 * has a bit for each text that has the word, and takes query_label_words 64-bit numbers.
 */
void overlap_count(
    const struct overlap *overlap, unsigned thread, const uint64_t *masks, size_t count);

/* Moves the sums of `overlap` to `matrix`, after the last word.  Returns 0 or -1. */
int overlap_finish(struct overlap *overlap, struct matrix *matrix);

#endif
