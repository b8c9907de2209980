/*
 * The sums of the metric ani, from gapless alignments of each pair of texts.
 *
 * A seed is a word that occurs once in each text and cannot be extended in both.  From each side of
 * it a walk compares the texts outwards, scoring 1 for a match and -1 for a mismatch.  The side is
 * linked if the walk meets as many matches in a row as a seed needs, and dead if it ends first.
 * The linked sums take only linked sides, and the extended sums take dead ones too.
 *
 * Seeds are found in runs: stretches of sorted suffixes, or rows, that share the shortest seed's
 * length.  A seed's two rows have different letters before them, their left letters.  So one of
 * them is unusual: it does not have the commonest left letter of its run.
 */
#include <stdlib.h>

#include "base/machine.h"
#include "engine/bucket/bucket.h"
#include "gmaw/substitutions.h"

/* A walk ends this far below its best score. */
enum { DROP = 16, BASES = 4, WINDOW_BASES = TEXT_WINDOW_BITS / 2 };

/* For one pair of texts, the least lengths that chance does not explain. */
struct thresholds {
	uint8_t seed;     /* of any seed */
	uint8_t linked;   /* for a seed with no linked side to count in the linked sums, */
	uint8_t extended; /* and, with its sides' scores added, in the extended sums */
};

struct member {
	size_t text;
	uint64_t unique; /* the length from which no other suffix of its text starts alike */
};

struct seed_worker {
	_Alignas(CACHE_LINE) uint64_t *sums;
	struct member *members; /* of the run at hand */
	size_t *minima;         /* the rows whose LCP is less than all later ones so far */
	size_t member_capacity, minimum_capacity;
	size_t *latest; /* by text: 1 + its last row so far in the run; 0 between runs */
};

struct seed_sums {
	const struct text_map *texts;
	uint64_t shortest;
	struct thresholds *thresholds;
	struct seed_worker *workers;
};

struct side {
	bool linked;
	uint64_t sites, mismatches, score;
};

/* Walks from positions `first` and `second`, until `length` matches in a row or a dead end. */
ALWAYS_INLINE struct side
walk(const struct text *text, uint64_t first, uint64_t second, unsigned length)
{
	struct side best = {0};
	uint64_t mismatches = 0, matches_start = 0;

	for (uint64_t done = 0;; done += WINDOW_BASES) {
		const uint64_t room =
		    min_u64(min_u64(text_room(text, first + done), text_room(text, second + done)),
			WINDOW_BASES);
		uint64_t differing =
		    text_window(text, first + done) ^ text_window(text, second + done);

		differing = ((differing | differing << 1) & UINT64_C(0xaaaaaaaaaaaaaaaa)) |
		    UINT64_C(1) << (63 - 2 * room);
		for (;; differing &= UINT64_MAX >> (leading_zeros(differing) + 1)) {
			const uint64_t matched = done + leading_zeros(differing) / 2;

			if (matched - matches_start >= length)
				return (struct side){true, matches_start, mismatches, 0};
			if (matched > 2 * mismatches + best.score)
				best = (struct side){
				    false, matched, mismatches, matched - 2 * mismatches};
			if (matched == done + room)
				break;
			matches_start = matched + 1;
			if (matches_start + DROP <= 2 * ++mismatches + best.score)
				return best;
		}
		if (room < WINDOW_BASES)
			return best;
	}
}

/* The other strand has the same seed with its sides exchanged, so this one counts twice. */
ALWAYS_INLINE void
add_seed(const struct text *text, uint64_t *sums, struct thresholds least, uint64_t first,
    uint64_t second, uint64_t length)
{
	const struct side sides[] = {walk(text, first + length, second + length, least.seed),
	    walk(text, text_span(text) - first, text_span(text) - second, least.seed)};
	const bool linked = sides[0].linked || sides[1].linked;
	const uint64_t as_linked = linked || length >= least.linked ? 2 : 0;
	const uint64_t as_extended =
	    linked || length + sides[0].score + sides[1].score >= least.extended ? 2 : 0;

	sums[LINKED_SITES] += as_linked * 2 * length;
	sums[EXTENDED_SITES] += as_extended * 2 * length;
	for (size_t i = 0; i < COUNT_OF(sides); i++) {
		sums[LINKED_MISMATCHES] += as_linked * sides[i].linked * sides[i].mismatches;
		sums[LINKED_SITES] += as_linked * sides[i].linked * sides[i].sites;
		sums[EXTENDED_MISMATCHES] +=
		    as_extended * (sides[i].linked ? 1 : 2) * sides[i].mismatches;
		sums[EXTENDED_SITES] += as_extended * (sides[i].linked ? 1 : 2) * sides[i].sites;
	}
}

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
 * Finds each row's text and unique length.  Two rows share the least LCP between them, which is at
 * the first row of the stack `minima` that lies after the earlier of the two.
 */
ALWAYS_INLINE int
list_members(
    const struct seed_sums *sums, struct seed_worker *worker, const struct suffix_rows *run)
{
	if (RESERVE(worker->members, worker->member_capacity, run->count) ||
	    RESERVE(worker->minima, worker->minimum_capacity, run->count))
		return -1;
	for (size_t row = 0, depth = 0; row < run->count; row++) {
		const size_t text = text_map_find(sums->texts, row_position(run, row)),
			     earlier = worker->latest[text];

		while (depth > 0 && run->lcp[worker->minima[depth - 1]] >= run->lcp[row])
			depth--;
		worker->minima[depth++] = row;
		worker->members[row] = (struct member){text, sums->shortest};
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
	for (size_t row = 0; row < run->count; row++)
		worker->latest[worker->members[row].text] = 0;
	return 0;
}

ALWAYS_INLINE void
try_pair(const struct seed_sums *sums, const struct seed_worker *worker,
    const struct suffix_rows *run, size_t one, size_t other, uint64_t length)
{
	const struct member *a = &worker->members[one], *b = &worker->members[other];
	const size_t pair = pair_index(max_u64(a->text, b->text), min_u64(a->text, b->text));
	const uint64_t first = row_position(run, a->text < b->text ? one : other),
		       second = row_position(run, a->text < b->text ? other : one);
	const struct text *text = sums->texts->text;

	if (first < text->layout.size && length >= b->unique &&
	    length >= sums->thresholds[pair].seed &&
	    (row_left(run, one) != row_left(run, other) || row_left(run, one) == BASES))
		add_seed(text, worker->sums + ANI_SUMS * pair, sums->thresholds[pair], first,
		    second, length);
}

/*
 * Pairs each unusual row with the rows around it, as long as they share its unique length.  Two
 * unusual rows are paired from the upper one only.
 */
ALWAYS_INLINE int
search_run(const struct seed_sums *sums, struct seed_worker *worker, const struct suffix_rows *run)
{
	size_t by_left[BASES + 1] = {0};
	unsigned usual = 0;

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

ALWAYS_INLINE int
search_rows_body(
    const struct seed_sums *sums, struct seed_worker *worker, const struct suffix_rows *rows)
{
	for (size_t row = 1; row < rows->count; row++) {
		const unsigned left = row_left(rows, row), before = row_left(rows, row - 1);

		if ((rows->lcp[row] < sums->shortest) | ((left == before) & (left != BASES)))
			continue;
		size_t first = row - 1;

		while (first > 0 && rows->lcp[first] >= sums->shortest)
			first--;
		while (row < rows->count && rows->lcp[row] >= sums->shortest)
			row++;
		if (search_run(sums, worker,
			&(struct suffix_rows){row - first, rows->suffixes + first,
			    rows->lcp + first, rows->left_shift, rows->left_mask}))
			return -1;
	}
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

static int
prepare(struct seed_sums *sums, const struct matrix *matrix, unsigned threads)
{
	const size_t pairs = pair_index(matrix->count, 0);
	const uint128 *letters = matrix->parameters;

	if (!(sums->thresholds = memory_zeroed(pairs, sizeof(*sums->thresholds))) ||
	    !(sums->workers = memory_aligned(threads, sizeof(*sums->workers))))
		return -1;
	for (size_t i = 0; i < matrix->count; i++)
		for (size_t j = 0; j < i; j++) {
			const uint128 product = letters[i] * letters[j];
			const unsigned seed =
			    ani_seed_length(letters[letters[i] > letters[j] ? i : j]);

			sums->thresholds[pair_index(i, j)] =
			    (struct thresholds){(uint8_t)seed, (uint8_t)least_exponent(4, product),
				(uint8_t)least_exponent(3, product)};
			sums->shortest = product ? min_u64(sums->shortest, seed) : sums->shortest;
		}
	for (unsigned thread = 0; thread < threads; thread++)
		if (!(sums->workers[thread].sums =
			    memory_aligned(pairs, ANI_SUMS * sizeof(uint64_t))) ||
		    !(sums->workers[thread].latest = memory_aligned(matrix->count, sizeof(size_t))))
			return -1;
	return 0;
}

int
sum_seeds(struct matrix *matrix, const struct pair_plan *plan)
{
	const size_t numbers = ANI_SUMS * pair_index(matrix->count, 0);
	struct seed_sums sums = {plan->texts, .shortest = UINT64_MAX};
	bool failed = prepare(&sums, matrix, plan->threads) ||
	    (sums.shortest < UINT64_MAX &&
		order_suffixes(plan->texts->text, plan->threads,
		    &(struct suffix_consumer){take_rows, NULL, &sums, .together = sums.shortest,
			plan->shard.index, plan->shard.count})) ||
	    !(matrix->shared = memory_zeroed(numbers, sizeof(*matrix->shared)));

	for (struct seed_worker *worker = sums.workers;
	     worker && worker < sums.workers + plan->threads; worker++) {
		for (size_t i = 0; !failed && i < numbers; i++)
			matrix->shared[i] += worker->sums[i];
		free(worker->sums);
		free(worker->members);
		free(worker->minima);
		free(worker->latest);
	}
	free(sums.workers);
	free(sums.thresholds);
	return failed ? -1 : 0;
}
