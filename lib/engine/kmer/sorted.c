/*
 * The distinct k-mers of a text that is in memory.  Each pass deals out the words of some buckets,
 * by their first bits, and sorts those side by side.  With no merge and no temporary file, this is
 * about three times as fast as the word counter, which can stream and keeps counts and samples.
 */
#include "engine/kmer/kmer.h"

#include <stdlib.h>

#include "algo/number_sort.h"
#include "base/budget.h"
#include "base/tasks.h"
#include "seq/slices.h"

enum { BUCKET_BITS = 12, BUCKETS = 1 << BUCKET_BITS, CUTTING_THREADS_MAX = 16 };

/* More passes than this take longer than the memory that they save is worth. */
enum { PASSES_WANTED = 4 };

struct kmer_sorter {
	struct pieces pieces;
	unsigned length, threads;
	unsigned shift;              /* from an index to its bucket */
	uint64_t (*places)[BUCKETS]; /* by piece: first the number of words, then where they go */
	uint64_t sizes[BUCKETS], starts[BUCKETS];
	size_t first, count; /* the buckets of this pass */
	struct pages keys;

	/* Each sorting thread has spare room for the largest bucket. */
	unsigned sorting_threads;
	uint64_t largest;
	struct pages spare;
};

ALWAYS_INLINE void
take_word(const struct kmer_sorter *sorter, uint64_t *places, uint64_t index, bool counting)
{
	size_t bucket = index >> sorter->shift;

	if (counting)
		places[bucket]++;
	else if (bucket - sorter->first < sorter->count)
		((uint64_t *)sorter->keys.data)[places[bucket]++] = index;
}

ALWAYS_INLINE void
take_words(const struct kmer_sorter *sorter, const struct slice *slice, bool counting)
{
	const struct text *text = slice->text;
	const unsigned length = sorter->length, bits = text->bits;
	const uint64_t end = slice_starts_end(slice, length);
	uint64_t *places = sorter->places[slice->piece];

	for (uint64_t bit = slice->start * bits; bit < end * bits; bit += bits) {
		uint64_t index = kmer_index(packed_window_whole(text->letters, bit), bits, length);

		take_word(sorter, places, index, counting);
		if (text->both_strands)
			take_word(sorter, places, kmer_reverse_complement(index, length), counting);
	}
}

static int
count_words(void *context, const struct slice *slice)
{
	take_words(context, slice, true);
	return 0;
}

static int
deal_words(void *context, const struct slice *slice)
{
	take_words(context, slice, false);
	return 0;
}

/* Leaves the bucket's size at its number of distinct words. */
static int
sort_bucket(void *context, size_t task, unsigned thread)
{
	struct kmer_sorter *sorter = context;
	const size_t bucket = sorter->first + task, size = sorter->sizes[bucket];
	uint64_t *keys = (uint64_t *)sorter->keys.data + sorter->starts[bucket];
	size_t distinct = size > 0;

	sort_numbers(keys, (uint64_t *)sorter->spare.data + thread * sorter->largest, size);
	for (size_t i = 1; i < size; i++)
		if (keys[i] != keys[distinct - 1])
			keys[distinct++] = keys[i];
	sorter->sizes[bucket] = distinct;
	return 0;
}

/* Takes the next buckets, as many as `room` words allow, and gives each piece its places. */
static void
plan_pass(struct kmer_sorter *sorter, uint64_t room)
{
	uint64_t used = 0;
	size_t bucket = sorter->first;

	for (; bucket < BUCKETS && used + sorter->sizes[bucket] <= room; bucket++) {
		sorter->starts[bucket] = used;
		for (size_t piece = 0; piece < sorter->pieces.count; piece++) {
			uint64_t count = sorter->places[piece][bucket];

			sorter->places[piece][bucket] = used;
			used += count;
		}
	}
	sorter->count = bucket - sorter->first;
}

static int
run_pass(struct kmer_sorter *sorter, kmer_list_function *function, void *context)
{
	uint64_t *keys = sorter->keys.data;
	size_t distinct = 0;

	if (pieces_run(&sorter->pieces, sorter->threads, deal_words, sorter) ||
	    tasks_run(sorter->sorting_threads, sorter->count, sort_bucket, sorter))
		return -1;
	for (size_t bucket = sorter->first; bucket < sorter->first + sorter->count; bucket++) {
		memmove(keys + distinct, keys + sorter->starts[bucket],
		    sorter->sizes[bucket] * sizeof(*keys));
		distinct += sorter->sizes[bucket];
	}
	return distinct ? function(context, keys, distinct) : 0;
}

/* Sums the buckets' sizes, and chooses how many words a pass holds. */
static int
choose_room(struct kmer_sorter *sorter, uint64_t *room)
{
	const uint64_t fixed = report_memory(sorter->threads) + (4 << 20);
	uint64_t total = 0, largest = 1;

	for (size_t bucket = 0; bucket < BUCKETS; bucket++) {
		for (size_t piece = 0; piece < sorter->pieces.count; piece++)
			sorter->sizes[bucket] += sorter->places[piece][bucket];
		total += sorter->sizes[bucket];
		largest = max_u64(largest, sorter->sizes[bucket]);
	}
	const uint64_t least = 2 * largest * sizeof(uint64_t);

	if (budget_require(fixed + least, "sorting the words"))
		return -1;
	const uint64_t words = max_u64(budget_left(fixed), least) / sizeof(uint64_t);

	sorter->largest = largest;
	sorter->sorting_threads = (unsigned)min_u64(sorter->threads, words / 2 / largest);
	*room = min_u64(words - sorter->sorting_threads * largest,
	    min_u64(total, max_u64(1 << 24, total / PASSES_WANTED + largest)));
	if (pages_reserve(
		&sorter->spare, sorter->sorting_threads * largest, sizeof(uint64_t), PAGES_SPARSE))
		return -1;
	return pages_reserve(&sorter->keys, *room, sizeof(uint64_t), PAGES_DENSE);
}

static int
run_passes(struct kmer_sorter *sorter, kmer_list_function *function, void *context)
{
	uint64_t room;

	if (pieces_run(&sorter->pieces, sorter->threads, count_words, sorter) ||
	    choose_room(sorter, &room))
		return -1;
	for (; sorter->first < BUCKETS; sorter->first += sorter->count) {
		plan_pass(sorter, room);
		if (run_pass(sorter, function, context))
			return -1;
	}
	return 0;
}

int
kmers_in_order(const struct text *text, unsigned length, unsigned threads,
    kmer_list_function *function, void *context)
{
	struct kmer_sorter sorter = {.length = length,
	    .threads = threads,
	    .shift = (unsigned)max_u64(text->bits * length, BUCKET_BITS) - BUCKET_BITS,
	    .pieces = pieces_of(text, 0, text->layout.size, length,
		(unsigned)min_u64(threads, CUTTING_THREADS_MAX))};

	sorter.places = memory_zeroed(sorter.pieces.count, sizeof(*sorter.places));
	int result = sorter.places ? run_passes(&sorter, function, context) : -1;

	free(sorter.places);
	pages_free(&sorter.keys);
	pages_free(&sorter.spare);
	return result;
}
