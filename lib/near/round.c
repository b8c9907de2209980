/*
 * Runs one round of a join.  The highest bits of a key choose a partition.  One scan of the texts
 * counts each partition's items; then each pass collects as many partitions as memory holds, and
 * threads compare a partition each.  Where the queries are few, a filter of their keys keeps nearly
 * all the subjects from becoming items.
 */
#include "near/items.h"

#include <stdlib.h>

#include "base/machine.h"
#include "base/tasks.h"
#include "seq/slices.h"

enum {
	PARTITION_BITS_MAX = 12,
	PARTITION_ITEMS = 1 << 14, /* aimed at, so that a partition is sorted within the cache */
	FILTER_BITS_A_KEY = 32,
	FILTER_BITS_MIN = 1 << 16,
	FEW_QUERIES = 4 /* the subjects must be this many times as many */
};

enum scan_kind { FILL_FILTER, COUNT_ITEMS, COLLECT_ITEMS };

struct run {
	const struct round *round;
	struct pieces pieces[SOURCES_MAX];
	size_t piece_count; /* of all the sources */
	enum scan_kind kind;

	struct pages filter;
	unsigned filter_bits; /* the bits of a key that it takes; 0 if there is none */

	unsigned partition_bits;
	uint64_t *cursors; /* by piece, then partition: its items; later, where the next goes */
	uint64_t *sizes;   /* by partition: its items, and once they are collected their end */
	size_t first, end; /* the partitions of the pass at hand */
	struct pages items, space;
	size_t space_size; /* of one thread */
};

/* The work of one thread on one piece of a source. */
struct scan {
	const struct run *run;
	unsigned source;
	uint64_t *cursors;
};

static bool
any_far(const struct near_join *join, uint64_t start, uint64_t end)
{
	for (uint64_t i = (start - join->queries.start) / 64; i * 64 < end - join->queries.start;
	     i++)
		if (join->far[i])
			return true;
	return false;
}

/* Lists in `kept` the indexes of those of the `count` `keys` that the scan at hand may want. */
ALWAYS_INLINE size_t
sift_keys(const struct run *run, const uint64_t *keys, size_t count, uint8_t *kept)
{
	const unsigned shift = 64 - run->partition_bits;
	const size_t first = run->first, partitions = run->end - first;
	size_t kept_count = 0;

	if (run->filter_bits && run->kind != FILL_FILTER)
		return keys_in_filter(keys, count, run->filter.data, run->filter_bits, kept);
	for (size_t start = 0; start < count; start += 64) {
		uint64_t passed = 0;

		for (size_t i = min_u64(start + 64, count); i-- > start;)
			passed = 2 * passed + ((keys[i] >> shift) - first < partitions);
		for (; passed; passed &= passed - 1)
			kept[kept_count++] = (uint8_t)(start + trailing_zeros(passed));
	}
	return kept_count;
}

/* Takes the `count` words from `start` on.  On the reverse strand their keys come last first. */
ALWAYS_INLINE int
scan_words_body(const struct scan *scan, uint64_t start, size_t count)
{
	const struct run *run = scan->run;
	const struct round *round = run->round;
	const struct near_join *join = round->join;
	const struct item_source source = round->sources[scan->source];
	const struct text *text = source.range.text;
	const unsigned bits = run->partition_bits;
	const uint64_t query_bit = round_query_bit(round), turn = source.reverse ? UINT64_MAX : 0,
		       base = start - join->queries.start + (turn & count),
		       tag = ((uint64_t)scan->source << round->start_bits) + join->queries.start -
	    source.range.start,
		       first = run->first, partitions = run->end - first, *far = join->far;
	uint64_t keys[KEYS_AT_ONCE], *items = run->items.data, *cursors = scan->cursors;
	uint8_t kept[KEYS_AT_ONCE];

	keys_of_text(round->mask, (struct strand){text, source.reverse},
	    source.reverse ? text->layout.size - join->length - (start + count - 1) : start, count,
	    keys);
	size_t left = sift_keys(run, keys, count, kept);

	if (!source.subjects || run->kind == FILL_FILTER) {
		const size_t sifted = left;

		left = 0;
		for (size_t k = 0; k < sifted; k++)
			if (bit_get(far, base + (kept[k] ^ turn)))
				kept[left++] = kept[k];
	}
	if (run->kind == FILL_FILTER)
		for (size_t k = 0; k < left; k++) {
			const uint64_t bit = keys[kept[k]] >> (64 - run->filter_bits);

			atomic_fetch_or_explicit((_Atomic uint64_t *)run->filter.data + bit / 64,
			    UINT64_C(1) << bit % 64, memory_order_relaxed);
		}
	else if (run->kind == COUNT_ITEMS)
		for (size_t k = 0; k < left; k++)
			cursors[keys[kept[k]] >> (64 - bits)]++;
	else
		for (size_t k = 0; k < left; k++) {
			const uint64_t key = keys[kept[k]], at = base + (kept[k] ^ turn);

			if ((key >> (64 - bits)) - first >= partitions)
				continue;
			uint64_t *item = items + cursors[key >> (64 - bits)]++;

			__builtin_prefetch(item + 8, 1);
			*item = (key << bits & -(2 * query_bit)) |
			    (source.queries ? query_bit * bit_get(far, at) : 0) | (tag + at);
		}
	return 0;
}

WITH_AVX2_CLONE(int, scan_words, scan_words_body,
    (const struct scan *scan, uint64_t start, size_t count), (scan, start, count))

static int
scan_slice(void *context, const struct slice *slice)
{
	const struct scan *scan = context;
	const struct round *round = scan->run->round;
	const struct item_source *source = &round->sources[scan->source];
	const bool all = source->subjects && scan->run->kind != FILL_FILTER;
	const uint64_t end = slice_starts_end(slice, round->join->length);

	for (uint64_t start = slice->start; start < end; start += KEYS_AT_ONCE) {
		const size_t count = min_u64(end - start, KEYS_AT_ONCE);

		if (all || any_far(round->join, start, start + count))
			scan_words(scan, start, count);
	}
	return 0;
}

static int
scan_piece(void *context, size_t piece, unsigned thread)
{
	const struct run *run = context;
	struct scan scan = {run, 0, run->cursors + (piece << run->partition_bits)};

	while (piece >= run->pieces[scan.source].count)
		piece -= run->pieces[scan.source++].count;
	return run->kind == FILL_FILTER && !run->round->sources[scan.source].queries
	    ? 0
	    : pieces_visit(&run->pieces[scan.source], piece, thread, scan_slice, &scan);
}

static int
scan_sources(struct run *run, enum scan_kind kind)
{
	run->kind = kind;
	return tasks_run(run->round->join->threads, run->piece_count, scan_piece, run);
}

/* Sets up the pieces, the filter and the partitions.  Each takes an eighth of `memory` at most. */
static int
prepare(struct run *run, uint64_t memory)
{
	const struct round *round = run->round;
	const struct near_join *join = round->join;
	uint64_t queries = 0, subjects = 0;

	for (unsigned i = 0; i < SOURCES_MAX && i < round->source_count; i++) {
		const struct item_source *source = &round->sources[i];
		const struct word_range range = source->range;

		run->pieces[i] = pieces_of(
		    range.text, range.start, range.end, join->length, (join->threads + 3) / 4);
		run->piece_count += run->pieces[i].count;
		queries += source->queries ? min_u64(join->far_count, range.end - range.start) : 0;
		subjects += source->subjects ? range.end - range.start : 0;
	}
	const uint64_t filter_size =
	    min_u64(max_u64(queries * FILTER_BITS_A_KEY, FILTER_BITS_MIN), memory);

	if (queries < subjects / FEW_QUERIES && queries < filter_size / 4) {
		run->filter_bits = bit_width(filter_size | 64) - 1;
		subjects = subjects / (filter_size / 2 / (queries + 1)) + queries;
	}
	run->partition_bits = bit_width(1 |
	    min_u64(min_u64((queries + subjects) / PARTITION_ITEMS, low_bits(PARTITION_BITS_MAX)),
		memory / 16 / sizeof(uint64_t) / (run->piece_count + 1)));
	run->end = (size_t)1 << run->partition_bits;
	if (!(run->cursors = memory_zeroed((run->piece_count + 1) * run->end, sizeof(uint64_t))))
		return -1;
	run->sizes = run->cursors + run->piece_count * run->end;
	return run->filter_bits &&
		(pages_reserve(&run->filter, (size_t)1 << (run->filter_bits - 3), 1, PAGES_DENSE) ||
		    scan_sources(run, FILL_FILTER))
	    ? -1
	    : 0;
}

/*
 * Takes the next partitions that have `capacity` items or fewer, and gives the items their places.
 */
static void
plan_pass(struct run *run, uint64_t capacity)
{
	uint64_t used = 0;

	for (run->first = run->end;
	     !(run->end >> run->partition_bits) && used + run->sizes[run->end] <= capacity;
	     run->sizes[run->end++] = used)
		for (size_t piece = 0; piece < run->piece_count; piece++) {
			uint64_t *cursor = run->cursors + (piece << run->partition_bits) + run->end;

			used += *cursor;
			*cursor = used - *cursor;
		}
}

static int
compare_partition(void *context, size_t task, unsigned thread)
{
	const struct run *run = context;
	const uint64_t start = task ? run->sizes[run->first + task - 1] : 0;

	compare_items(run->round, (uint64_t *)run->items.data + start,
	    run->sizes[run->first + task] - start,
	    (uint8_t *)run->space.data + thread * run->space_size);
	return 0;
}

/* The items of a pass take up to half of `memory`, and the threads' work space a quarter. */
static int
run_passes(struct run *run, uint64_t memory)
{
	const size_t partitions = run->end;
	uint64_t total = 0, largest = 0;

	for (size_t i = 0; i < run->piece_count * partitions; i++)
		run->sizes[i % partitions] += run->cursors[i];
	for (size_t i = 0; i < partitions; i++) {
		total += run->sizes[i];
		largest = max_u64(largest, run->sizes[i]);
	}
	run->space_size = divide_up(compare_memory(run->round, largest), CACHE_LINE) * CACHE_LINE;
	const uint64_t capacity = min_u64(total, memory / 2 / sizeof(uint64_t));
	const unsigned threads =
	    (unsigned)min_u64(run->round->join->threads, memory / 4 / run->space_size);

	if (threads == 0 || largest > INT32_MAX)
		return 1;
	if (pages_reserve(&run->items, capacity + 1, sizeof(uint64_t), PAGES_DENSE) ||
	    pages_reserve(&run->space, threads, run->space_size, PAGES_SPARSE))
		return -1;
	for (run->end = 0; run->end < partitions;) {
		plan_pass(run, capacity);
		if (scan_sources(run, COLLECT_ITEMS) ||
		    tasks_run(threads, run->end - run->first, compare_partition, run))
			return -1;
	}
	return 0;
}

int
round_run(const struct round *round, uint64_t memory)
{
	struct run run = {.round = round};
	const int result = prepare(&run, memory) || scan_sources(&run, COUNT_ITEMS)
	    ? -1
	    : run_passes(&run, memory);

	free(run.cursors);
	pages_free(&run.filter);
	pages_free(&run.items);
	pages_free(&run.space);
	return result;
}
