/* Sums, in one run of an engine, the weight of the words that each pair of texts shares. */
#ifndef GMAW_OVERLAP_H
#define GMAW_OVERLAP_H

#include <stdint.h>

#include "gmaw/matrix.h"
#include "word/query.h"

struct overlap;

/* The bytes that each thread needs, and the matrix too. */
uint64_t overlap_memory(size_t text_count);

/* Makes the query, which has its text_count, weigh words and report none. */
struct overlap *overlap_new(struct query *query, enum metric metric, unsigned threads);

/* For circles: each text takes part only with words up to its limit.  The array must outlive it. */
int overlap_limit_lengths(struct overlap *overlap, const uint64_t *limits);
void overlap_free(struct overlap *overlap);

/* In place of a run of an engine: adds a weight of 1 for each of some masks, which may be empty. */
void overlap_count(
    const struct overlap *overlap, unsigned thread, const uint64_t *masks, size_t count);

/* After the run: gives the matrix its sums. */
int overlap_finish(struct overlap *overlap, struct matrix *matrix);

#endif
