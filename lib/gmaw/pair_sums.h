/* The sums of kmer and ani, each from one pass over the sorted suffixes of all the texts. */
#ifndef GMAW_PAIR_SUMS_H
#define GMAW_PAIR_SUMS_H

#include "gmaw/matrix.h"
#include "seq/text_map.h"
#include "word/query.h"

struct pair_plan {
	const struct text_map *texts;
	struct shard shard;
	unsigned threads;
	uint64_t memory; /* for the whole process */
};

/* Each gives the matrix, which has its facts, its sums.  ani needs DNA on both strands. */
int sum_shared_kmers(struct matrix *matrix, const struct pair_plan *plan);
int sum_seeds(struct matrix *matrix, const struct pair_plan *plan);

#endif
