/* What the distances between some texts come from, and their output. */
#ifndef GMAW_MATRIX_H
#define GMAW_MATRIX_H

#include <stddef.h>
#include <stdint.h>

#include "base/bits.h"
#include "io/output.h"
#include "word/query.h"

enum metric { METRIC_LW, METRIC_JACCARD, METRIC_COSINE, METRIC_KMER, METRIC_ANI, METRICS };

extern const char *const metric_names[METRICS + 1];

/*
 * For each pair of texts, the weight of the words that are minimal absent words of both; or the
 * sums of another metric.  They are integers, so their sums do not depend on the order.  An
 * all-zero struct is an empty matrix.
 */
struct matrix {
	enum metric metric;
	size_t count, name_capacity;
	char **names;
	uint128 *shared; /* a triangle of cells: see pair_index and metric_sums */

	/* For kmer and ani, what their formulas need beside the sums: see substitutions.h. */
	uint64_t *parameters;
	size_t parameter_count;

	/*
	 * For circles, and else NULL.  At i * count + j: the weight of text i's words that are
	 * longer than a record of text j, and so play no part between the two.
	 */
	uint128 *too_long;
};

/* For row >= column.  The triangle of n texts has pair_index(n, 0) cells. */
static inline size_t
pair_index(size_t row, size_t column)
{
	return row * (row + 1) / 2 + column;
}

static inline bool
metric_counts_substitutions(enum metric metric)
{
	return metric == METRIC_KMER || metric == METRIC_ANI;
}

/* A cell of ani: mismatches and sites between linked seeds, and with all extensions. */
enum { LINKED_MISMATCHES, LINKED_SITES, EXTENDED_MISMATCHES, EXTENDED_SITES, ANI_SUMS };

/* The numbers in a cell. */
static inline size_t
metric_sums(enum metric metric)
{
	return metric == METRIC_ANI ? ANI_SUMS : 1;
}

uint128 metric_weight(enum metric metric, uint64_t length);

/* Adds a text, with a copy of its name; `shared` is left to the caller. */
int matrix_add_name(struct matrix *matrix, const char *name);
void matrix_free(struct matrix *matrix);

/* Makes the names safe and distinct, and writes a PHYLIP matrix or a table of the pairs. */
int matrix_write(struct matrix *matrix, bool pairs, struct output *output);

#endif
