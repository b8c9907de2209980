/* Distances in substitutions a site: the formulas of kmer and ani, which gmaw-dist(1) gives. */
#ifndef GMAW_SUBSTITUTIONS_H
#define GMAW_SUBSTITUTIONS_H

#include "gmaw/matrix.h"
#include "seq/text_map.h"

/* The facts of kmer.  Those of ani are each text's letters, on both strands. */
enum {
	KMER_LENGTH,
	KMER_ALPHABET_SIZE,
	KMER_COLLISION, /* the chance that two letters are equal, as the bits of a double */
	KMER_PARAMETERS
};

/*
 * Gives the matrix, which has its metric and its texts, its facts.  `length` is that of kmer, or 0
 * to choose it.
 */
int substitutions_prepare(struct matrix *matrix, const struct text_map *texts, uint64_t length);

/* The least n for which base^n is at least `number`. */
unsigned least_exponent(unsigned base, uint128 number);

/* The length of a seed between two texts, the longer of which has this many letters. */
static inline unsigned
ani_seed_length(uint64_t letters)
{
	return least_exponent(4, (uint128)100 * letters);
}

struct estimate {
	double distance, identity; /* from 0 to 1 */
	double aligned[2];         /* by ani, the share of each text */
	bool measured;             /* else the two share too little to tell from chance */
};

/* For two different texts. */
struct estimate substitutions_estimate(const struct matrix *matrix, size_t first, size_t second);

/* Names the pairs that could not be measured. */
void substitutions_warn(const struct matrix *matrix);

#endif
