/*
 * Finds the seeds of the metric ani.  A seed is a word that occurs once in each of two texts and
 * cannot be extended in both.  It is taken on the strand where its first text is forward.
 *
 * Seeds are found in runs: stretches of sorted suffixes, or rows, that share the shortest seed's
 * length.  A seed's two rows have different letters before them, their left letters.  So one of
 * them is unusual: it does not have the commonest left letter of its run.
 */
#include <stdlib.h>

#include "base/machine.h"
#include "base/tasks.h"
#include "engine/bucket/bucket.h"
#include "gmaw/seed_sides.h"
#include "gmaw/substitutions.h"

/* Seeds wait in a queue while their sums and letters are fetched. */
enum { BASES = 4, QUEUE = 48, BLOCK_ROWS = 16, SUMS_A_TASK = 1 << 16 };

/* What is known of one row of a run. */
struct member {
	uint64_t unique; /* the length from which no other suffix of its text starts alike */
	uint64_t before; /* a window on the letters before it, going outwards */
	uint32_t text;
	uint8_t room;  /* the letters before it, up to TEXT_ROOM_MAX */
	uint8_t least; /* the least length of a seed with a text no longer than its own */
};

struct seed_worker {
	_Alignas(CACHE_LINE) struct pages sums; /* ANI_SUMS numbers for each pair */
	struct member *members;                 /* of the run at hand */
	size_t *minima; /* the rows whose LCP is less than all later ones so far */
	size_t member_capacity, minimum_capacity;
	size_t *latest; /* by text: 1 + its last row so far in the run; 0 between runs */
	struct seed queue[QUEUE];
	size_t queued;
};

struct seed_sums {
	const struct text_map *texts;
	struct matrix *matrix;
	uint64_t shortest;
	uint8_t *least_lengths; /* by text, as in struct member */
	struct seed_worker *workers;
	unsigned threads;
};

ALWAYS_INLINE unsigned
row_left(const struct suffix_rows *rows, size_t row)
{
	return (unsigned)(rows->suffixes[row] >> rows->left_shift) & rows->left_mask;
}

ALWAYS_INLINE uint64_t
row_position(const struct suffix_rows *rows, size_t row)
{
	return rows->suffixes[row] & low_bits(rows->left_shift);
}

/*
 * Finds each row's unique length, in a run that has some text twice.  Two rows share the least LCP
 * between them, which is at the first row of the stack `minima` that lies after the earlier one.
 */
static int
find_unique_lengths(struct seed_worker *worker, const struct suffix_rows *run)
{
	if (RESERVE(worker->minima, worker->minimum_capacity, run->count))
		return -1;
	for (size_t row = 0; row < run->count; row++)
		worker->latest[worker->members[row].text] = 0;
	for (size_t row = 0, depth = 0; row < run->count; row++) {
		const size_t text = worker->members[row].text, earlier = worker->latest[text];

		while (depth > 0 && run->lcp[worker->minima[depth - 1]] >= run->lcp[row])
			depth--;
		worker->minima[depth++] = row;
		worker->latest[text] = row + 1;
		if (!earlier)
			continue;
		const size_t *minimum = worker->minima;

		for (size_t count = depth; count > 1; count -= count / 2)
			minimum += minimum[count / 2 - 1] < earlier ? count / 2 : 0;
		worker->members[row].unique = run->lcp[*minimum] + 1;
		worker->members[earlier - 1].unique =
		    max_u64(worker->members[earlier - 1].unique, run->lcp[*minimum] + 1);
	}
	return 0;
}

/* Fills the members of `worker` for the rows of `run`.  Returns 0 or -1. */
ALWAYS_INLINE int
list_members(
    const struct seed_sums *sums, struct seed_worker *worker, const struct suffix_rows *run)
{
	const struct text_map texts = *sums->texts;
	const uint64_t span = text_span(texts.text);
	size_t repeated = 0;

	if (RESERVE(worker->members, worker->member_capacity, run->count))
		return -1;
	for (size_t row = 0; row < run->count; row++) {
		const uint64_t position = row_position(run, row);
		const size_t text = text_map_find(&texts, position);

		worker->members[row] = (struct member){sums->shortest,
		    text_window(texts.text, span - position), (uint32_t)text,
		    (uint8_t)text_room(texts.text, span - position), sums->least_lengths[text]};
		repeated |= worker->latest[text];
		worker->latest[text] = row + 1;
	}
	const int result = repeated ? find_unique_lengths(worker, run) : 0;

	for (size_t row = 0; row < run->count; row++)
		worker->latest[worker->members[row].text] = 0;
	return result;
}

static void
empty_queue(const struct seed_sums *sums, struct seed_worker *worker)
{
	seeds_add(sums->texts->text, sums->matrix->parameters, worker->queue, worker->queued);
	worker->queued = 0;
}

/* Queues the rows `one` and `other` of `run`, which share `length` letters, if they are a seed. */
ALWAYS_INLINE void
try_pair(const struct seed_sums *sums, struct seed_worker *worker, const struct suffix_rows *run,
    size_t one, size_t other, uint64_t length)
{
	const struct member *a = &worker->members[one], *b = &worker->members[other];
	const uint64_t exchange = (one ^ other) & -(uint64_t)(a->text > b->text);
	const uint64_t first = row_position(run, one ^ exchange),
		       second = row_position(run, other ^ exchange);
	const unsigned least = (unsigned)max_u64(a->least, b->least), left = row_left(run, one);
	const struct text *text = sums->texts->text;

	if (first >= text->layout.size || length < max_u64(b->unique, least) ||
	    (left == row_left(run, other) && left != BASES))
		return;
	uint64_t *cell = (uint64_t *)worker->sums.data +
	    ANI_SUMS * pair_index(max_u64(a->text, b->text), min_u64(a->text, b->text));

	__builtin_prefetch(cell, 1);
	__builtin_prefetch(text->letters + (first + length) / 4);
	__builtin_prefetch(text->letters + text_forward(text, second + length) / 4);
	worker->queue[worker->queued++] =
	    (struct seed){first, second, length, cell, {a->text, b->text}, least,
		((a->before ^ b->before) << 2 >> (64 - 2 * least) == 0) &
		    (min_u64(a->room, b->room) > least)};
	if (worker->queued == QUEUE)
		empty_queue(sums, worker);
}

/*
 * Pairs each unusual row with the rows around it, as long as they share its unique length.  Two
 * unusual rows are paired from the upper one only.
 */
ALWAYS_INLINE int
search_run(const struct seed_sums *sums, struct seed_worker *worker, const struct suffix_rows *run)
{
	size_t by_left[BASES + 1] = {0};
	uint64_t first_position = UINT64_MAX;
	unsigned usual = 0;

	for (size_t row = 0; row < run->count; row++)
		first_position = min_u64(first_position, row_position(run, row));
	if (first_position >= sums->texts->text->layout.size)
		return 0;
	if (list_members(sums, worker, run))
		return -1;
	for (size_t row = 0; row < run->count; row++)
		by_left[row_left(run, row)]++;
	for (unsigned left = 1; left < BASES; left++)
		usual = by_left[left] > by_left[usual] ? left : usual;
	for (size_t row = 0; row < run->count; row++) {
		const uint64_t least = worker->members[row].unique;

		if (row_left(run, row) == usual)
			continue;
		for (uint64_t other = row + 1, length = UINT64_MAX;
		     other < run->count && (length = min_u64(length, run->lcp[other])) >= least;
		     other++)
			try_pair(sums, worker, run, row, other, length);
		for (uint64_t other = row, length = UINT64_MAX;
		     other > 0 && (length = min_u64(length, run->lcp[other])) >= least; other--)
			if (row_left(run, other - 1) == usual)
				try_pair(sums, worker, run, row, other - 1, length);
	}
	return 0;
}

/* Returns a number that is not 0 if `row` and the row before could be a seed's. */
ALWAYS_INLINE uint64_t
is_mixed(const struct suffix_rows *rows, size_t row, uint64_t shortest)
{
	const uint64_t suffix = rows->suffixes[row];
	const uint64_t differing =
	    ((suffix ^ rows->suffixes[row - 1]) & (uint64_t)rows->left_mask << rows->left_shift) |
	    (suffix & (uint64_t)BASES << rows->left_shift);

	return (int64_t)rows->lcp[row] >= (int64_t)shortest ? differing : 0;
}

/* Returns the first mixed row from `row` on, or one past the last.  It tests blocks, as vectors. */
ALWAYS_INLINE size_t
next_mixed_row(const struct suffix_rows *rows, size_t row, uint64_t shortest)
{
	for (; row + BLOCK_ROWS <= rows->count; row += BLOCK_ROWS) {
		uint64_t any = 0;

		for (size_t i = 0; i < BLOCK_ROWS; i++)
			any |= is_mixed(rows, row + i, shortest);
		if (any)
			break;
	}
	while (row < rows->count && !is_mixed(rows, row, shortest))
		row++;
	return row;
}

ALWAYS_INLINE int
search_rows_body(
    const struct seed_sums *sums, struct seed_worker *worker, const struct suffix_rows *given)
{
	const struct suffix_rows copy = *given, *rows = &copy;
	const uint64_t shortest = sums->shortest;

	for (size_t row = 1; (row = next_mixed_row(rows, row, shortest)) < rows->count; row++) {
		size_t first = row - 1;

		while (first > 0 && rows->lcp[first] >= shortest)
			first--;
		while (row < rows->count && rows->lcp[row] >= shortest)
			row++;
		if (search_run(sums, worker,
			&(struct suffix_rows){row - first, rows->suffixes + first,
			    rows->lcp + first, rows->left_shift, rows->left_mask}))
			return -1;
	}
	empty_queue(sums, worker);
	return 0;
}

WITH_AVX2_CLONE(int, search_rows, search_rows_body,
    (const struct seed_sums *sums, struct seed_worker *worker, const struct suffix_rows *rows),
    (sums, worker, rows))

static int
take_rows(void *context, const struct suffix_rows *rows, unsigned thread, struct buffer *to)
{
	const struct seed_sums *sums = context;

	(void)to;
	return search_rows(sums, &sums->workers[thread], rows);
}

/*
 * The shortest seed is between the two shortest texts that have letters.  The sums are touched so
 * that the budget sees them before the sort plans its memory.
 */
static int
prepare(struct seed_sums *sums)
{
	const struct matrix *matrix = sums->matrix;
	const size_t size = ANI_SUMS * pair_index(matrix->count, 0) * sizeof(uint64_t);
	uint64_t lowest = UINT64_MAX;

	if (!(sums->least_lengths = memory_alloc(matrix->count, sizeof(*sums->least_lengths))) ||
	    !(sums->workers = memory_aligned(sums->threads, sizeof(*sums->workers))))
		return -1;
	for (size_t text = 0; text < matrix->count; text++) {
		const unsigned least = ani_seed_length((uint64_t)matrix->parameters[text]);

		sums->least_lengths[text] = (uint8_t)least;
		if (matrix->parameters[text]) {
			sums->shortest = min_u64(sums->shortest, max_u64(lowest, least));
			lowest = min_u64(lowest, least);
		}
	}
	for (struct seed_worker *worker = sums->workers; worker < sums->workers + sums->threads;
	     worker++)
		if (pages_reserve(&worker->sums, size, 1, PAGES_DENSE) ||
		    pages_touch(&worker->sums, sums->threads) ||
		    !(worker->latest = memory_aligned(matrix->count, sizeof(size_t))))
			return -1;
	return 0;
}

/* Adds one part of all the threads' sums into the matrix. */
static int
add_up(void *context, size_t task, unsigned thread)
{
	const struct seed_sums *sums = context;
	const size_t first = task * SUMS_A_TASK,
		     end = min_u64(
			 first + SUMS_A_TASK, ANI_SUMS * pair_index(sums->matrix->count, 0));

	(void)thread;
	for (size_t i = first; i < end; i++) {
		uint128 sum = 0;

		for (unsigned worker = 0; worker < sums->threads; worker++)
			sum += ((const uint64_t *)sums->workers[worker].sums.data)[i];
		sums->matrix->shared[i] = sum;
	}
	return 0;
}

int
sum_seeds(struct matrix *matrix, const struct pair_plan *plan)
{
	const size_t numbers = ANI_SUMS * pair_index(matrix->count, 0);
	struct seed_sums sums = {plan->texts, matrix, UINT64_MAX, .threads = plan->threads};
	const bool failed = prepare(&sums) ||
	    (sums.shortest < UINT64_MAX &&
		order_suffixes(plan->texts->text, plan->threads,
		    &(struct suffix_consumer){take_rows, NULL, &sums, .together = sums.shortest,
			plan->shard.index, plan->shard.count, .forward_only = true})) ||
	    !(matrix->shared = memory_alloc(numbers, sizeof(*matrix->shared))) ||
	    tasks_run(plan->threads, divide_up(numbers, SUMS_A_TASK), add_up, &sums);

	for (struct seed_worker *worker = sums.workers;
	     worker && worker < sums.workers + plan->threads; worker++) {
		pages_free(&worker->sums);
		free(worker->members);
		free(worker->minima);
		free(worker->latest);
	}
	free(sums.workers);
	free(sums.least_lengths);
	return failed ? -1 : 0;
}
