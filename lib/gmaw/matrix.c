/* From a matrix's sums to its distances, and their output. */
#include "gmaw/matrix.h"

#include <math.h>
#include <stdlib.h>

#include "base/escape.h"
#include "base/memory.h"
#include "base/ordered.h"
#include "base/tasks.h"
#include "gmaw/substitutions.h"

/* A text has under 2^48 words, so sums fit; a weight keeps 12 digits up to a length of 2^20. */
enum { WEIGHT_BITS = 80 };

enum { DISTANCE_DIGITS = 12, SHARE_DIGITS = 6, ROWS_HELD = 1 << 20 };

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
		if (buffer_byte(to, ' ') ||
		    buffer_real(to, distance(matrix, row, column), DISTANCE_DIGITS))
			return -1;
	return buffer_byte(to, '\n');
}

static int
append_cell(struct buffer *to, double figure, int digits)
{
	return buffer_byte(to, '\t') ? -1 : buffer_real(to, figure, digits);
}

static int
append_figures(struct buffer *to, const struct matrix *matrix, size_t row, size_t column)
{
	if (matrix->metric != METRIC_ANI)
		return append_cell(to, distance(matrix, row, column), DISTANCE_DIGITS);
	const struct estimate estimate = substitutions_estimate(matrix, row, column);

	return append_cell(to, estimate.distance, DISTANCE_DIGITS) ||
		append_cell(to, estimate.identity, DISTANCE_DIGITS) ||
		append_cell(to, estimate.aligned[0], SHARE_DIGITS)
	    ? -1
	    : append_cell(to, estimate.aligned[1], SHARE_DIGITS);
}

static int
append_pairs(struct buffer *to, const struct matrix *matrix, size_t row)
{
	for (size_t column = row + 1; column < matrix->count; column++)
		if (escape_append(to, matrix->names[row], ESCAPE_CELL) || buffer_byte(to, '\t') ||
		    escape_append(to, matrix->names[column], ESCAPE_CELL) ||
		    append_figures(to, matrix, row, column) || buffer_byte(to, '\n'))
			return -1;
	return 0;
}

struct row_writer {
	const struct matrix *matrix;
	bool pairs;
	struct ordered *ordered;
};

static int
write_row(void *context, size_t row, unsigned thread)
{
	const struct row_writer *writer = context;
	struct buffer text = {0};
	const bool failed =
	    (writer->pairs ? append_pairs : append_square_row)(&text, writer->matrix, row) ||
	    ordered_put(writer->ordered, row, &text, true);

	(void)thread;
	buffer_free(&text);
	if (failed)
		ordered_cancel(writer->ordered);
	return failed ? -1 : 0;
}

int
matrix_write(struct matrix *matrix, bool pairs, unsigned threads, struct output *output)
{
	struct row_writer writer = {matrix, pairs, ordered_new(output_sink, output, ROWS_HELD)};
	const bool failed = !writer.ordered ||
	    names_make_safe(matrix->names, matrix->count, !pairs) ||
	    (pairs ? output_format(output, "first\tsecond\tdistance%s\n",
			 matrix->metric == METRIC_ANI ? "\tidentity\tfirst_aligned\tsecond_aligned"
						      : "")
		   : output_format(output, "%zu\n", matrix->count)) ||
	    (metric_counts_substitutions(matrix->metric) && substitutions_warn(matrix, threads)) ||
	    tasks_run(threads, matrix->count, write_row, &writer);

	ordered_free(writer.ordered);
	return failed ? -1 : 0;
}
