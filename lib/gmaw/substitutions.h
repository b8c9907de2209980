/* Distances in substitutions per site: the metrics kmer and ani, which gmaw-dist(1) defines. */
#ifndef GMAW_SUBSTITUTIONS_H
#define GMAW_SUBSTITUTIONS_H

#include "gmaw/matrix.h"
#include "seq/text_map.h"

/*
 * Sets the parameters of `matrix`, which has its metric and names, from `texts`.  `length` is the k
 * of kmer, or 0 to choose it.  Returns 0 or -1.
 */
int substitutions_prepare(struct matrix *matrix, const struct text_map *texts, uint64_t length);

struct pair_plan {
	const struct text_map *texts;
	struct shard shard;
	unsigned threads;
	uint64_t
	    min_count; /* for kmer: a text has a k-mer only if that is at so many places in it */
};

/* Counts each pair's shared k-mers into a prepared `matrix`, by `plan`.  Returns 0 or -1. */
int sum_shared_kmers(struct matrix *matrix, const struct pair_plan *plan);

/*
 * Sums each pair's seeds, which matrix.h defines, into a prepared `matrix`.  The texts of `plan`
 * must have both strands.  Returns 0 or -1.
 */
int sum_seeds(struct matrix *matrix, const struct pair_plan *plan);

/*
 * Returns the least length of a seed between two texts, the longer of which has these `letters`:
 * the least n for which 4^n is at least 100 times that.
 */
static inline unsigned
ani_seed_length(uint64_t letters)
{
	const uint128 below = (uint128)100 * letters - (letters > 0);
	const uint64_t high = (uint64_t)(below >> 64);

	return ((high ? 64 + bit_width(high) : bit_width((uint64_t)below)) + 1) / 2;
}

struct estimate {
	double distance, identity; /* from 0 to 1 */
	double aligned[2];         /* by ani, the share of each text */
	bool measured;             /* else the two share too little to tell from chance */
};

/* Returns the estimate for two different texts, `first` and `second`, of a summed `matrix`. */
struct estimate substitutions_estimate(const struct matrix *matrix, size_t first, size_t second);

/* Warns of the pairs of `matrix` that share too little for a sure distance.  0 or -1. */
int substitutions_warn(const struct matrix *matrix, unsigned threads);

#endif
