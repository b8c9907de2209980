/* The formulas of kmer and ani, and the parameters that they take from the texts. */
#include "gmaw/substitutions.h"

#include <inttypes.h>
#include <math.h>
#include <stdatomic.h>
#include <stdlib.h>

#include "base/tasks.h"

/* Unrelated texts align by chance over a few dozen sites, and the sums count a site four times. */
enum { CHANCE_SITES = 400, CHANCE_DEVIATIONS = 3, PAIRS_NAMED = 5 };

/*
 * Shares of the smaller text.  As the aligned share falls from the first to 0, the least share of
 * differing sites rises from 0 to DISTANT, which is about what bacteria of different phyla have.
 * Below the second, a warning says how little the distance rests on.
 */
#define LEAST_ALIGNED 0.1
#define WELL_ALIGNED 0.25
#define DISTANT 0.35

/* The chance that two letters drawn from the texts are equal. */
union collision {
	uint64_t bits;
	double chance;
};

/* Bases are counted four at a time, since one at a time would take as long as sorting them. */
static void
count_letters(const struct text *text, uint64_t *counts)
{
	const uint64_t size = text->layout.size;
	uint64_t quads[256] = {0}, done = 0;

	for (; text->bits == 2 && done + 4 <= size; done += 4)
		quads[text->letters[done / 4]]++;
	for (unsigned quad = 0; done && quad < COUNT_OF(quads); quad++)
		for (unsigned i = 0; i < 4; i++)
			counts[quad >> 2 * i & 3] += quads[quad];
	for (; done < size; done++)
		counts[text_code(text, done)]++;
	/* A break has the code 0. */
	counts[0] -= size - text->letter_count;
}

static int
measure_collision(const struct text *text, double *collision)
{
	uint64_t *counts = memory_zeroed(text->alphabet.size + 4, sizeof(*counts));
	uint128 squares = 0;

	if (!counts)
		return -1;
	count_letters(text, counts);
	for (unsigned code = 0; code < text->alphabet.size; code++) {
		const uint64_t count = counts[code] + (text->both_strands ? counts[3 - code] : 0);

		squares += (uint128)count * count;
	}
	free(counts);
	*collision = squares
	    ? (double)squares / pow((double)(text->letter_count << text->both_strands), 2)
	    : 1;
	return 0;
}

int
substitutions_prepare(struct matrix *matrix, const struct text_map *texts, uint64_t length)
{
	const struct text *text = texts->text;
	uint64_t most = 1, fragments;
	union collision collision;

	if (!(matrix->parameters = memory_zeroed(
		  max_u64(matrix->count, KMER_PARAMETERS), sizeof(*matrix->parameters))))
		return -1;
	for (size_t i = 0; i < matrix->count; i++) {
		matrix->parameters[i] = text_map_letters(texts, i, &fragments)
			<< text->both_strands >>
		    text->layout.circular;
		most = max_u64(most, (uint64_t)matrix->parameters[i]);
	}
	if (matrix->metric == METRIC_ANI)
		return 0;
	if (measure_collision(text, &collision.chance))
		return -1;
	if (!length)
		length = collision.chance < 1
		    ? (uint64_t)fmin(
			  ceil(log(100 * (double)most) / -log(collision.chance)), (double)most)
		    : 1;
	matrix->parameters[KMER_LENGTH] = length;
	matrix->parameters[KMER_ALPHABET_SIZE] = text->alphabet.size;
	matrix->parameters[KMER_COLLISION] = collision.bits;
	verbose("k = %" PRIu64, length);
	return 0;
}

/* Jukes and Cantor's correction of a share of `differing` sites.  A NaN gives the distance 1. */
static struct estimate
correct(double differing, double letters, bool measured)
{
	const double most = 1 - 1 / letters;

	if (differing <= 0)
		return (struct estimate){0, 1, .measured = measured};
	if (!(differing < most))
		return (struct estimate){1, differing < 1 ? 1 - differing : 0, .measured = false};
	return (struct estimate){
	    fmin(-most * log1p(-differing / most), 1), 1 - differing, .measured = measured};
}

static struct estimate
estimate_by_kmers(const struct matrix *matrix, size_t row, size_t column)
{
	const double first = (double)matrix->shared[pair_index(row, row)],
		     second = (double)matrix->shared[pair_index(column, column)];
	const double shared = (double)matrix->shared[pair_index(row, column)],
		     fewer = fmin(first, second), k = (double)matrix->parameters[KMER_LENGTH];
	const union collision collision = {(uint64_t)matrix->parameters[KMER_COLLISION]};
	const double chance = fewer * -expm1(-fmax(first, second) * pow(collision.chance, k));
	const bool contained = shared > 0 && shared == fewer;

	return correct(contained  ? 0
		: shared > chance ? 1 - pow((shared - chance) / (fewer - chance), 1 / k)
				  : 1,
	    (double)matrix->parameters[KMER_ALPHABET_SIZE],
	    (contained && first == second) || shared - chance > CHANCE_DEVIATIONS * sqrt(chance));
}

static struct estimate
estimate_by_seeds(const struct matrix *matrix, size_t first, size_t second)
{
	const uint128 *sums =
	    matrix->shared + ANI_SUMS * pair_index(max_u64(first, second), min_u64(first, second));
	const double linked = (double)sums[LINKED_MISMATCHES],
		     linked_sites = (double)sums[LINKED_SITES];
	const double all = (double)sums[EXTENDED_MISMATCHES], sites = (double)sums[EXTENDED_SITES];
	const uint64_t letters[] = {
	    (uint64_t)matrix->parameters[first], (uint64_t)matrix->parameters[second]};

	if (sites == 0 || letters[0] == 0 || letters[1] == 0)
		return correct(1, 4, false);
	const double k = ani_seed_length(max_u64(letters[0], letters[1])), q = all / sites,
		     weight = 1 - pow(1 - q, k) * (1 + k * q);
	const double share = sites / 2 / (double)min_u64(letters[0], letters[1]);
	const double differing =
	    (linked + weight * (all - linked)) / (linked_sites + weight * (sites - linked_sites));
	struct estimate estimate =
	    correct(differing, 4, share >= (sites > CHANCE_SITES ? LEAST_ALIGNED : 0.5));

	estimate.distance = fmax(
	    estimate.distance, correct(DISTANT * (1 - share / LEAST_ALIGNED), 4, false).distance);
	for (size_t i = 0; i < COUNT_OF(letters); i++)
		estimate.aligned[i] = fmin(sites / 2 / (double)letters[i], 1);
	return estimate;
}

struct estimate
substitutions_estimate(const struct matrix *matrix, size_t first, size_t second)
{
	return matrix->metric == METRIC_ANI
	    ? estimate_by_seeds(matrix, first, second)
	    : estimate_by_kmers(matrix, max_u64(first, second), min_u64(first, second));
}

/* Returns the share of the smaller text that is aligned, by `estimate`. */
static double
aligned_share(struct estimate estimate)
{
	return fmax(estimate.aligned[0], estimate.aligned[1]);
}

static bool
is_doubtful(const struct matrix *matrix, struct estimate estimate)
{
	return !estimate.measured ||
	    (matrix->metric == METRIC_ANI && aligned_share(estimate) < WELL_ALIGNED);
}

/* Warns of a pair whose distance is in doubt, as number `*pairs` of those, and counts it. */
static void
warn_of_pair(const struct matrix *matrix, size_t first, size_t second, uint64_t *pairs)
{
	const struct estimate estimate = substitutions_estimate(matrix, first, second);
	const enum verbosity level = *pairs < PAIRS_NAMED ? VERBOSITY_NORMAL : VERBOSITY_VERBOSE;

	if (!is_doubtful(matrix, estimate))
		return;
	if (!estimate.measured)
		message(level, NOWHERE,
		    "%s and %s share too little for their distance to be measured",
		    matrix->names[first], matrix->names[second]);
	else
		message(level, NOWHERE,
		    "%s and %s share only %.0f%% of the smaller, and their distance is of that "
		    "part",
		    matrix->names[first], matrix->names[second], 100 * aligned_share(estimate));
	++*pairs;
}

struct doubt_search {
	const struct matrix *matrix;
	atomic_bool found;
};

/* Looks for a doubtful distance between the text `second` and an earlier one. */
static int
search_row(void *context, size_t second, unsigned thread)
{
	struct doubt_search *search = context;

	(void)thread;
	for (size_t first = 0; first < second && !search->found; first++)
		if (is_doubtful(
			search->matrix, substitutions_estimate(search->matrix, first, second)))
			search->found = true;
	return 0;
}

int
substitutions_warn(const struct matrix *matrix, unsigned threads)
{
	struct doubt_search search = {matrix, false};
	uint64_t pairs = 0;

	if (tasks_run(threads, matrix->count, search_row, &search))
		return -1;
	for (size_t first = 0; search.found && first < matrix->count; first++)
		for (size_t second = first + 1; second < matrix->count; second++)
			warn_of_pair(matrix, first, second, &pairs);
	if (pairs > PAIRS_NAMED)
		warning("%" PRIu64 " pairs in all share little or nothing (-v names them)", pairs);
	return 0;
}
