/* From a matrix's sums to its distances, and their output. */
#include "gmaw/matrix.h"

#include <math.h>
#include <stdlib.h>

#include "base/escape.h"
#include "base/memory.h"
#include "gmaw/substitutions.h"

/* A text has under 2^48 words, so sums fit; a weight keeps 12 digits up to a length of 2^20. */
enum { WEIGHT_BITS = 80 };

#define DISTANCE_FORMAT "%.12g"

const char *const metric_names[METRICS + 1] = {"lw", "jaccard", "cosine", "kmer", "ani"};

uint128
metric_weight(enum metric metric, uint64_t length)
{
	return metric == METRIC_LW ? ((uint128)1 << WEIGHT_BITS) / ((uint128)length * length) : 1;
}

int
matrix_add_name(struct matrix *matrix, const char *name)
{
	if (RESERVE(matrix->names, matrix->name_capacity, matrix->count + 1) ||
	    !(matrix->names[matrix->count] = memory_string(name)))
		return -1;
	matrix->count++;
	return 0;
}

void
matrix_free(struct matrix *matrix)
{
	for (size_t i = 0; i < matrix->count; i++)
		free(matrix->names[i]);
	free(matrix->names);
	free(matrix->shared);
	free(matrix->too_long);
	free(matrix->parameters);
	*matrix = (struct matrix){0};
}

/* 1 - both / sqrt(first * second), without the cancellation that near copies would suffer. */
static double
cosine_distance(uint128 first, uint128 second, uint128 both)
{
	double norm = sqrt((double)first * (double)second);

	return norm > 0 ? (double)(first * second - both * both) / (norm * (norm + (double)both))
			: 1;
}

/* Returns the weight of the words of `text` that count in its distance from `other`. */
static uint128
weight_against(const struct matrix *matrix, size_t text, size_t other)
{
	return matrix->shared[pair_index(text, text)] -
	    (matrix->too_long ? matrix->too_long[text * matrix->count + other] : 0);
}

static double
distance(const struct matrix *matrix, size_t i, size_t j)
{
	if (metric_counts_substitutions(matrix->metric))
		return i == j ? 0 : substitutions_estimate(matrix, i, j).distance;
	const uint128 first = weight_against(matrix, i, j), second = weight_against(matrix, j, i);
	const uint128 both = matrix->shared[pair_index(max_u64(i, j), min_u64(i, j))];
	const uint128 only_one = first + second - 2 * both;

	if (!only_one)
		return 0;
	if (matrix->metric == METRIC_LW)
		return ldexp((double)only_one, -WEIGHT_BITS);
	if (matrix->metric == METRIC_JACCARD)
		return (double)only_one / (double)(only_one + both);
	return cosine_distance(first, second, both);
}

/* Strict readers of the format take a name to be 10 columns wide. */
static int
append_square_row(struct buffer *to, const struct matrix *matrix, size_t row)
{
	if (buffer_format(to, "%-10s", matrix->names[row]))
		return -1;
	for (size_t column = 0; column < matrix->count; column++)
		if (buffer_format(to, " " DISTANCE_FORMAT, distance(matrix, row, column)))
			return -1;
	return buffer_byte(to, '\n');
}

static int
append_figures(struct buffer *to, const struct matrix *matrix, size_t row, size_t column)
{
	if (matrix->metric != METRIC_ANI)
		return buffer_format(to, "\t" DISTANCE_FORMAT "\n", distance(matrix, row, column));
	const struct estimate estimate = substitutions_estimate(matrix, row, column);

	return buffer_format(to, "\t" DISTANCE_FORMAT "\t" DISTANCE_FORMAT "\t%.6g\t%.6g\n",
	    estimate.distance, estimate.identity, estimate.aligned[0], estimate.aligned[1]);
}

static int
append_pairs(struct buffer *to, const struct matrix *matrix, size_t row)
{
	for (size_t column = row + 1; column < matrix->count; column++)
		if (escape_append(to, matrix->names[row], ESCAPE_CELL) || buffer_byte(to, '\t') ||
		    escape_append(to, matrix->names[column], ESCAPE_CELL) ||
		    append_figures(to, matrix, row, column))
			return -1;
	return 0;
}

int
matrix_write(struct matrix *matrix, bool pairs, struct output *output)
{
	struct buffer text = {0};
	bool failed = names_make_safe(matrix->names, matrix->count, !pairs) ||
	    (pairs ? output_format(output, "first\tsecond\tdistance%s\n",
			 matrix->metric == METRIC_ANI ? "\tidentity\tfirst_aligned\tsecond_aligned"
						      : "")
		   : output_format(output, "%zu\n", matrix->count));

	if (!failed && metric_counts_substitutions(matrix->metric))
		substitutions_warn(matrix);
	for (size_t row = 0; row < matrix->count && !failed; row++) {
		failed = (pairs ? append_pairs : append_square_row)(&text, matrix, row) ||
		    output_drain(output, &text);
	}
	buffer_free(&text);
	return failed ? -1 : 0;
}
