/*
 * A census tells how many k-mers each part of the store has in each bucket.  That gives every part
 * its own range of every bucket, so threads deal without locks.
 */
#include "count/kmer_passes.h"

#include <stdlib.h>

#include "base/tasks.h"

enum {
	BUCKETS = 1 << KMER_BUCKET_BITS,

	/* Memory that is used again need not be paged in, which outweighs a few more readings. */
	USUAL_PASSES = 4,
	USUAL_ITEMS = 1 << 23,

	PASSES_MAX = 48, /* with less memory, an external sort is quicker */
	WRITE_AHEAD = 8
};

/* For one part of the store. */
struct census {
	_Alignas(CACHE_LINE) uint64_t counts[BUCKETS];
	uint64_t samples;   /* 1 + the greatest, apart from vetoes and controls */
	struct pages spare; /* for the thread of that number to sort in */
};

struct kmer_passes {
	const struct kmer_store *store;
	unsigned threads;
	uint64_t sample_mask;
	bool samples_fit;
	uint64_t capacity; /* the numbers that memory holds */
	struct census *parts;
	uint64_t starts[BUCKETS + 1]; /* the k-mers before each bucket */
	struct kmer_pass dealt;
	struct pages items;
};

static int
count_kmers(void *context, const uint64_t *kmers, size_t count, uint64_t sample)
{
	struct census *census = context;

	if (sample < SAMPLE_CONTROL)
		census->samples = max_u64(census->samples, sample + 1);
#pragma GCC unroll 4
	for (size_t i = 0; i < count; i++)
		census->counts[kmers[i] >> KMER_BUCKET_SHIFT]++;
	return 0;
}

static int
count_part(void *context, size_t part, unsigned thread)
{
	struct kmer_passes *passes = context;

	(void)thread;
	return kmer_store_read(
	    passes->store, (unsigned)part, 0, UINT64_MAX, count_kmers, &passes->parts[part]);
}

struct kmer_passes *
kmer_passes_new(const struct kmer_store *store, const struct counter_plan *plan, uint64_t memory)
{
	struct kmer_passes *passes = memory_alloc(1, sizeof(*passes));

	if (!passes)
		return NULL;
	*passes = (struct kmer_passes){store, plan->threads, item_sample_mask(plan), true,
	    memory / sizeof(uint64_t),
	    .parts = memory_aligned(plan->threads, sizeof(*passes->parts))};
	if (!passes->parts || tasks_run(plan->threads, plan->threads, count_part, passes)) {
		kmer_passes_free(passes);
		return NULL;
	}
	for (struct census *part = passes->parts; part < passes->parts + plan->threads; part++) {
		passes->samples_fit &= part->samples <= (SAMPLE_CONTROL & passes->sample_mask);
		for (size_t bucket = 0; bucket < BUCKETS; bucket++)
			passes->starts[bucket + 1] += part->counts[bucket];
	}
	for (size_t bucket = 0; bucket < BUCKETS; bucket++)
		passes->starts[bucket + 1] += passes->starts[bucket];
	return passes;
}

static void
free_spares(struct kmer_passes *passes)
{
	for (unsigned thread = 0; passes->parts && thread < passes->threads; thread++)
		pages_free(&passes->parts[thread].spare);
}

void
kmer_passes_release(struct kmer_passes *passes)
{
	free_spares(passes);
	pages_free(&passes->items);
}

void
kmer_passes_free(struct kmer_passes *passes)
{
	if (!passes)
		return;
	kmer_passes_release(passes);
	free(passes->parts);
	free(passes);
}

/* Returns the numbers that a pass takes: its `items`, and room to sort buckets up to `largest`. */
static uint64_t
pass_need(const struct kmer_passes *passes, uint64_t items, uint64_t largest)
{
	return items + min_u64(items, passes->threads * largest);
}

bool
kmer_pass_next(const struct kmer_passes *passes, struct kmer_pass *pass)
{
	const uint64_t *starts = passes->starts, total = starts[BUCKETS];
	const uint64_t usual = total / min_u64(total / USUAL_ITEMS + 1, USUAL_PASSES);
	const size_t first = pass->end;
	uint64_t items = 0, largest = 0;
	size_t end = first;

	if (starts[first] == total)
		return false;
	for (; end < BUCKETS && items < usual; end++) {
		const uint64_t size = starts[end + 1] - starts[end];

		if (items > total / PASSES_MAX &&
		    pass_need(passes, items + size, max_u64(largest, size)) > passes->capacity)
			break;
		items += size;
		largest = max_u64(largest, size);
	}
	*pass = (struct kmer_pass){first, end, (uint64_t)first << KMER_BUCKET_SHIFT,
	    ((uint64_t)end << KMER_BUCKET_SHIFT) - 1,
	    passes->samples_fit && pass_need(passes, items, largest) <= passes->capacity};
	return true;
}

/* Where one part's next item goes, in each bucket. */
struct dealer {
	uint64_t sample_mask;
	uint64_t *next[BUCKETS];
};

static int
deal_kmers(void *context, const uint64_t *kmers, size_t count, uint64_t sample)
{
	struct dealer *dealer = context;

	sample &= dealer->sample_mask;
#pragma GCC unroll 4
	for (size_t i = 0; i < count; i++) {
		uint64_t *item = dealer->next[kmers[i] >> KMER_BUCKET_SHIFT]++;

		__builtin_prefetch(item + WRITE_AHEAD, 1);
		*item = kmers[i] << KMER_BUCKET_BITS | sample;
	}
	return 0;
}

static uint64_t *
bucket_items(const struct kmer_passes *passes, size_t bucket)
{
	return (uint64_t *)passes->items.data +
	    (passes->starts[bucket] - passes->starts[passes->dealt.first]);
}

static int
deal_part(void *context, size_t part, unsigned thread)
{
	const struct kmer_passes *passes = context;
	const struct kmer_pass *pass = &passes->dealt;
	struct dealer dealer = {.sample_mask = passes->sample_mask};

	(void)thread;
	for (size_t bucket = pass->first; bucket < pass->end; bucket++)
		dealer.next[bucket] = bucket_items(passes, bucket);
	for (const struct census *before = passes->parts; before < passes->parts + part; before++)
		for (size_t bucket = pass->first; bucket < pass->end; bucket++)
			dealer.next[bucket] += before->counts[bucket];
	return kmer_store_read(
	    passes->store, (unsigned)part, pass->least, pass->most, deal_kmers, &dealer);
}

int
kmer_pass_deal(struct kmer_passes *passes, const struct kmer_pass *pass)
{
	const uint64_t items = passes->starts[pass->end] - passes->starts[pass->first];

	passes->dealt = *pass;
	free_spares(passes);
	pages_shrink(&passes->items, items * sizeof(uint64_t));
	return pages_reserve(&passes->items, items, sizeof(uint64_t),
		   items < USUAL_ITEMS / 4 ? PAGES_SPARSE : PAGES_DENSE)
	    ? -1
	    : tasks_run(passes->threads, passes->threads, deal_part, passes);
}

const uint64_t *
kmer_pass_sort(struct kmer_passes *passes, size_t bucket, unsigned thread, size_t *count)
{
	struct pages *spare = &passes->parts[thread].spare;
	uint64_t *items = bucket_items(passes, bucket);

	*count = passes->starts[bucket + 1] - passes->starts[bucket];
	if (pages_reserve(spare, *count, sizeof(uint64_t), PAGES_SPARSE))
		return NULL;
	sort_numbers(items, spare->data, *count);
	return items;
}
