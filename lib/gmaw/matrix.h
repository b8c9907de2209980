/* A distance matrix: the sums for each pair of texts, and the distances that follow from them. */
#ifndef GMAW_MATRIX_H
#define GMAW_MATRIX_H

#include "io/output.h"
#include "word/query.h"

/* LW is the length-weighted index, in which a minimal absent word weighs 1 / length^2. */
enum metric { METRIC_LW, METRIC_JACCARD, METRIC_COSINE, METRIC_KMER, METRIC_ANI, METRICS };

extern const char *const metric_names[METRICS + 1];

/* The sums that a metric's formula takes.  They are integers, so any order of adding will do. */
struct matrix {
	enum metric metric;
	size_t count, name_capacity;
	char **names;

	/*
	 * A triangle of cells, by pair_index.  A cell has the weight of the minimal absent words,
	 * or the number of k-mers, that both texts have; or the ANI_SUMS sums of ani.
	 */
	uint128 *shared;

	/* For kmer, as listed below; for ani, each text's letters on both strands; else NULL. */
	uint128 *parameters;

	/*
	 * For circles, and else NULL.  At i * count + j: the weight of text i's words that are
	 * longer than a record of text j, and so play no part between the two.
	 */
	uint128 *too_long;
};

/* KMER_COLLISION is the chance that two letters are equal, as the bits of a double. */
enum { KMER_LENGTH, KMER_ALPHABET_SIZE, KMER_COLLISION, KMER_PARAMETERS };

/*
 * A cell of ani.  A seed is a maximal match that occurs once in each of two texts.  Each side of a
 * seed is aligned outwards without gaps, and a site is one aligned pair of letters.  A side is
 * linked if it reaches as many matches in a row as a seed needs.  The LINKED sums take seeds and
 * their linked sides; the EXTENDED sums take the other sides too, up to their best scores.
 */
enum { LINKED_MISMATCHES, LINKED_SITES, EXTENDED_MISMATCHES, EXTENDED_SITES, ANI_SUMS };

/* Returns the cell of `row` >= `column`.  The triangle of n texts has pair_index(n, 0) cells. */
static inline size_t
pair_index(size_t row, size_t column)
{
	return row * (row + 1) / 2 + column;
}

/* Returns whether `metric` estimates substitutions per site, and so uses no absent words. */
static inline bool
metric_counts_substitutions(enum metric metric)
{
	return metric == METRIC_KMER || metric == METRIC_ANI;
}

/* Returns how many numbers a cell of `metric` has. */
static inline size_t
metric_sums(enum metric metric)
{
	return metric == METRIC_ANI ? ANI_SUMS : 1;
}

/* Returns how many parameters a `matrix` of kmer or ani has. */
static inline size_t
matrix_parameter_count(const struct matrix *matrix)
{
	return matrix->metric == METRIC_ANI ? matrix->count : KMER_PARAMETERS;
}

/* Returns what a word of `length` letters adds to a sum: 2^80 / length^2 for LW, and else 1. */
uint128 metric_weight(enum metric metric, uint64_t length);

/* Adds a text to `matrix`, with a copy of `name` but no cells.  Returns 0 or -1. */
int matrix_add_name(struct matrix *matrix, const char *name);

/* Frees what `matrix` holds and leaves it empty, that is, all zero. */
void matrix_free(struct matrix *matrix);

/*
 * Replaces, with one warning, those of `count` `names` that would break PHYLIP or Newick or that
 * clash. With `shorten`, long ones keep only the part that tells them apart.  Returns 0 or -1.
 */
int names_make_safe(char **names, size_t count, bool shorten);

/*
 * Writes the distances of `matrix` to `output` on `threads`, as PHYLIP or as `pairs`, with safe
 * names.  Returns 0 or -1.
 */
int matrix_write(struct matrix *matrix, bool pairs, unsigned threads, struct output *output);

#endif
