/*
 * One thread's work on a bucket.  A key round or a pivot round splits a range of suffixes, reports
 * the repeats that it finds, and defers the parts that may hold longer ones.
 */
#include "engine/bucket/private.h"

#include <stdlib.h>

#include "base/machine.h"

enum {
	KEY_ROUNDS_MAX = 10, /* beyond them, repeats are long, and pivots skip to their ends */
	STALLED_SHARE = 8,   /* a round that splits less than this part off a range has stalled */
	ODD_ITEMS_MAX = 3,
	ITEMS_A_DRAW = 64,
	DRAWS_MAX = 64,
	PREFETCH_ITEMS = 16,
	BURST_ITEMS = 512,
	BURST_ITEMS_A_RANGE = 64
};

/* Returns whether the order within `range` is of no use to the consumer of `job`, if it has one. */
static bool
is_unwanted(const struct job *job, struct suffix_range range)
{
	if (!job->consumer || !job->consumer->forward_only)
		return false;
	for (size_t i = 0; i < range.count; i++)
		if (item_position(&job->format, range.items[i]) < job->text->layout.size)
			return false;
	return true;
}

int
worker_defer(struct worker *worker, struct suffix_range part, struct suffix_range whole)
{
	if (part.depth + 2 > worker->job->query->max_length || is_unwanted(worker->job, part))
		return 0;
	if (RESERVE(worker->deferred, worker->deferred_capacity, worker->deferred_count + 1))
		return -1;

	/* A witness is the first occurrence in the keys' order, so those keep to key rounds. */
	const size_t slack = worker->job->query->needs.positions ? 0 : whole.count / STALLED_SHARE;

	worker->deferred[worker->deferred_count++] =
	    (struct deferred_range){part, part.count + slack >= whole.count};
	return 0;
}

ALWAYS_INLINE size_t
refill_body(const struct job *job, struct suffix_range range)
{
	const struct item_format format = job->format;

	for (size_t i = 0; i < range.count; i++) {
		if (i + PREFETCH_ITEMS < range.count)
			item_prefetch(&job->format, job->text, range.items[i + PREFETCH_ITEMS],
			    range.depth, false);
		range.items[i] = item_at_depth(&format, job->text, range.items[i], range.depth);
	}
	return range.count;
}

WITH_AVX2_CLONE(
    size_t, refill, refill_body, (const struct job *job, struct suffix_range range), (job, range))

/*
 * Among near copies, nearly all of a range have one left letter, and every maximal repeat in it
 * starts one of the odd few.  With that one for a pivot, a single round finds all its repeats,
 * however long. Returns such an item, or the range's count.
 */
static size_t
odd_item(const struct item_format *format, struct suffix_range range)
{
	const unsigned usual = item_left(format, range.items[(range.count - 1) / 2]);
	size_t before = 0, after = 0;

	while (before <= ODD_ITEMS_MAX && item_left(format, range.items[before]) != usual)
		before++;
	while (after <= ODD_ITEMS_MAX &&
	    item_left(format, range.items[range.count - 1 - after]) != usual)
		after++;
	return before + after > ODD_ITEMS_MAX || usual == format->no_letter || before + after == 0
	    ? range.count
	    : before ? 0
		     : range.count - 1;
}

/*
 * Fetches the letters of the ranges that wait below `end`, and returns the lowest that it reached.
 * Most ranges are tiny, and only in a burst do their waits for memory overlap.
 */
static size_t
prefetch_ranges(const struct worker *worker, size_t end)
{
	const struct job *job = worker->job;

	for (size_t fetched = 0; end > 0 && fetched < BURST_ITEMS;) {
		const struct suffix_range range = worker->deferred[--end].range;

		for (size_t i = 0; i < min_u64(range.count, BURST_ITEMS_A_RANGE); i++, fetched++)
			item_prefetch(&job->format, job->text, range.items[i], range.depth, true);
	}
	return end;
}

/* Returns the index of the item of `range` that number `draw` picks, as if at random. */
static size_t
draw_item(const struct item_format *format, struct suffix_range range, uint64_t draw)
{
	return mix_bits(item_position(format, range.items[0]) + mix_bits(range.depth) + draw) %
	    range.count;
}

/*
 * Splits `range` around a random pivot.  In a large range it is one of the two that share most
 * among several, since those keep longest to the path that most suffixes take.  Returns 0 or -1.
 */
static int
split_by_pivot(struct worker *worker, struct suffix_range range)
{
	const struct job *job = worker->job;
	const size_t draws =
	    job->query->needs.positions ? 0 : min_u64(range.count / ITEMS_A_DRAW, DRAWS_MAX);
	size_t pair[2] = {draw_item(&job->format, range, 0), draw_item(&job->format, range, 0)};
	uint64_t longest = 0;

	for (size_t draw = 1; draw < draws; draw++) {
		const size_t item = draw_item(&job->format, range, draw);
		uint64_t shared = longest;

		for (size_t side = 0; side < 2 && shared == longest && item != pair[side]; side++) {
			if (lce_query(job->lce,
				item_position(&job->format, range.items[item]) + range.depth,
				item_position(&job->format, range.items[pair[side]]) + range.depth,
				job->query->max_length - range.depth, &shared))
				return -1;
			if (shared > longest)
				pair[1 - side] = item;
		}
		longest = max_u64(longest, shared);
	}
	return pivot_round(worker, range, pair[0]);
}

static int
split_next_range(struct worker *worker)
{
	const struct job *job = worker->job;
	struct deferred_range next = worker->deferred[--worker->deferred_count];

	const size_t odd = job->label_words || job->query->needs.positions
	    ? next.range.count
	    : odd_item(&job->format, next.range);

	if (odd < next.range.count)
		return pivot_round(worker, next.range, odd);
	if (next.stalled || next.range.depth > KEY_ROUNDS_MAX * job->format.key_letters)
		return split_by_pivot(worker, next.range);
	refill(job, next.range);
	return key_round(worker, next.range);
}

int
worker_run(struct worker *worker, const struct job *job, struct suffix_range bucket,
    struct emitter *emitter)
{
	if (bucket.count < 2)
		return 0;
	if (!job->consumer && !tree_serves(worker->tree, job)) {
		tree_free(worker->tree);
		if (!(worker->tree = tree_new(job)))
			return -1;
	}
	worker->job = job;
	worker->emitter = emitter;
	worker->deferred_count = 0;
	if (!job->consumer)
		lanes_init(&worker->lanes, &job->format);
	if (pages_reserve(&worker->spare, bucket.count, sizeof(uint64_t), PAGES_DENSE) ||
	    key_round(worker, bucket))
		return -1;
	for (size_t unfetched = worker->deferred_count; worker->deferred_count;) {
		if (unfetched + 2 > worker->deferred_count)
			unfetched = prefetch_ranges(worker, unfetched);
		if (split_next_range(worker))
			return -1;
	}
	return 0;
}

void
worker_free(struct worker *worker)
{
	tree_free(worker->tree);
	pages_free(&worker->spare);
	pages_free(&worker->keys);
	pages_free(&worker->lcp);
	buffer_free(&worker->codes);
	free(worker->deferred);
	*worker = (struct worker){0};
}
