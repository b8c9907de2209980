/* Plans a join, and runs a round for each key mask.  A round that memory cannot hold is halved. */
#include "near/items.h"

#include <math.h>

#include "base/budget.h"

#include "seq/slices.h"

enum {
	USUAL_MEMORY = 1 << 30,
	LEAST_MEMORY = 4 << 20,
	SPARE_MEMORY = 8 << 20 /* for the threads' stacks, and for rounding up to huge pages */
};

/* In nanoseconds: to scan a word, to sort it as an item, and to compare 64 bits of two words. */
#define SCAN_COST 3.0
#define ITEM_COST 20.0
#define PAIR_COST 0.5

static uint64_t
size_of(struct word_range range)
{
	return range.end - range.start;
}

static int
open_slice(void *context, const struct slice *slice)
{
	struct near_join *join = context;
	const uint64_t end = slice_starts_end(slice, join->length);

	join->far_count += end - slice->start;
	for (uint64_t start = slice->start; start < end; start++)
		bit_set(join->far, start - join->queries.start);
	return 0;
}

uint64_t
near_join_memory(uint64_t size)
{
	return size / 4 + LEAST_MEMORY + SPARE_MEMORY;
}

int
near_join_begin(struct near_join *join, struct word_range queries)
{
	const size_t cells = size_of(queries) / 64 + 1;
	const struct pieces pieces =
	    pieces_of(queries.text, queries.start, queries.end, join->length, 1);

	near_join_free(join);

	join->queries = queries;
	join->far_count = 0;
	if (budget_require(near_join_memory(size_of(queries)), "--mismatches") ||
	    pages_reserve(&join->bitmaps, 2 * cells, sizeof(uint64_t), PAGES_DENSE))
		return -1;
	join->far = memset(join->bitmaps.data, 0, 2 * cells * sizeof(uint64_t));
	join->found = (_Atomic uint64_t *)join->far + cells;
	return pieces_run(&pieces, 1, open_slice, join);
}

void
near_join_free(struct near_join *join)
{
	pages_free(&join->bitmaps);
}

static bool
are_same(struct word_range a, struct word_range b)
{
	return a.text == b.text && a.start == b.start && a.end == b.end;
}

/* It is enough to turn one side round, so the smaller one is. */
static struct round
make_round(struct near_join *join, const struct key_mask *mask, struct word_range queries,
    struct word_range subjects)
{
	const bool itself = are_same(queries, subjects), few = size_of(queries) < size_of(subjects);
	struct round round = {join, mask, {{queries, false, true, itself}}, 1,
	    bit_width(max_u64(size_of(queries), size_of(subjects)))};

	if (!itself)
		round.sources[round.source_count++] =
		    (struct item_source){subjects, .subjects = true};
	if (queries.text->both_strands)
		round.sources[round.source_count++] =
		    (struct item_source){few ? queries : subjects, true, few, !few};
	return round;
}

static void
drop_found(struct near_join *join, struct word_range queries)
{
	for (uint64_t i = (queries.start - join->queries.start) / 64;
	     i * 64 < queries.end - join->queries.start; i++) {
		join->far_count -= count_ones(join->far[i] & join->found[i]);
		join->far[i] &= ~join->found[i];
	}
}

static struct word_range
half_of(struct word_range range, unsigned which)
{
	const uint64_t middle = range.start + size_of(range) / 2;

	return (struct word_range){
	    range.text, which ? middle : range.start, which ? range.end : middle};
}

/* Halving ends with single words, which the least memory holds. */
static int /* NOLINTNEXTLINE(misc-no-recursion) */
run_round(struct near_join *join, const struct key_mask *mask, struct word_range queries,
    struct word_range subjects, uint64_t memory)
{
	if (!size_of(queries) || !size_of(subjects) || !join->far_count)
		return 0;
	const struct round round = make_round(join, mask, queries, subjects);
	const int result = round_run(&round, memory);

	drop_found(join, queries);
	for (unsigned i = 0; result > 0 && i < 4; i++)
		if (run_round(join, mask, half_of(queries, i % 2),
			half_of(subjects, (i + i / 2) % 2), memory))
			return -1;
	return result < 0 ? -1 : 0;
}

/* Returns the chance that two random words are near. */
static double
chance_of_near(const struct near_join *join, double letters)
{
	const double length = (double)join->length;
	double chance = 0, log_term = -length * log(letters);

	for (uint64_t i = 0; i <= min_u64(join->mismatches, join->length); i++) {
		chance += exp(log_term);
		log_term += log((letters - 1) * (length - (double)i) / ((double)i + 1));
	}
	return chance;
}

/* A query that has many near subjects by chance meets one early, and compares no further. */
static void
choose_scheme(struct near_join *join, struct word_range subjects, struct key_scheme *scheme)
{
	const struct text *text = subjects.text;
	const double queries = (double)join->far_count,
		     others = (double)(size_of(subjects) << text->both_strands);
	const struct key_costs costs = {
	    SCAN_COST * others + ITEM_COST * (queries + fmin(others, 2 * queries)),
	    PAIR_COST * (double)min_u64(divide_up(join->length, 64 / text->bits), 2) * queries *
		fmin(others, 1 / chance_of_near(join, text->alphabet.size)),
	    INFINITY};
	const double seconds =
	    key_scheme_choose(scheme, text->alphabet.size, costs) / join->threads;

	join->warned = join->warned || warn_of_days(seconds, "this");
}

int
near_join_meet(struct near_join *join, struct word_range subjects)
{
	struct key_scheme scheme = {subjects.text->bits, join->length,
	    .mismatches = min_u64(join->mismatches, join->length)};
	struct key_mask mask;

	if (!join->far_count)
		return 0;
	const uint64_t least =
	    max_u64(LEAST_MEMORY, 64 * (join->length * scheme.bits / 8 + CACHE_LINE));
	const uint64_t memory = max_u64(least,
	    min_u64(budget_left(SPARE_MEMORY) / 8 * 7,
		max_u64(USUAL_MEMORY, 2 * (size_of(join->queries) + size_of(subjects)))));

	choose_scheme(join, subjects, &scheme);
	key_mask_first(&scheme, &mask);
	do
		if (run_round(join, &mask, join->queries, subjects, memory))
			return -1;
	while (join->far_count && key_mask_next(&scheme, &mask));
	return 0;
}
