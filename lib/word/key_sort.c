#include "word/key_sort.h"

#include <stdbool.h>
#include <string.h>

#include "base/bits.h"
#include "base/tasks.h"

enum { DIGIT_BITS = 11, FEW_KEYS = 24, KEYS_FOR_THREADS = 1 << 16 };

/* Keys that have been dealt from `from` to `to`; bucket b ends at ends[b]. */
struct deal {
	uint64_t *from, *to;
	bool result_in_to;
	size_t bucket_count;
	size_t ends[1 << DIGIT_BITS];
};

/* `to` may be `from`. */
static void
insertion_sort(const uint64_t *from, uint64_t *to, size_t count)
{
	for (size_t i = 0; i < count; i++) {
		uint64_t key = from[i];
		size_t at = i;

		for (; at > 0 && to[at - 1] > key; at--)
			to[at] = to[at - 1];
		to[at] = key;
	}
}

static uint64_t
varying_bits(const uint64_t *keys, size_t count)
{
	uint64_t varying = 0;

	for (size_t i = 1; i < count; i++)
		varying |= keys[i] ^ keys[0];
	return varying;
}

/* Deals by the highest bits that vary, and returns the size of the largest bucket. */
static size_t
deal_keys(struct deal *deal, size_t count, uint64_t varying)
{
	unsigned width =
	    (unsigned)min_u64(min_u64(DIGIT_BITS, bit_width(count)), bit_width(varying));
	unsigned shift = bit_width(varying) - width;
	const uint64_t mask = low_bits(width), *from = deal->from;
	uint64_t *to = deal->to;
	size_t *ends = deal->ends, start = 0, largest = 0;

	deal->bucket_count = (size_t)1 << width;
	memset(ends, 0, deal->bucket_count * sizeof(*ends));
	for (size_t i = 0; i < count; i++)
		ends[from[i] >> shift & mask]++;
	for (size_t bucket = 0; bucket < deal->bucket_count; bucket++) {
		size_t size = ends[bucket];

		ends[bucket] = start;
		start += size;
		largest = max_u64(largest, size);
	}
	for (size_t i = 0; i < count; i++)
		to[ends[from[i] >> shift & mask]++] = from[i];
	return largest;
}

static int sort_keys(
    uint64_t *keys, uint64_t *spare, size_t count, bool result_in_spare, unsigned threads);

static int
sort_bucket(void *context, size_t bucket, unsigned thread)
{
	const struct deal *deal = context;
	size_t start = bucket ? deal->ends[bucket - 1] : 0, count = deal->ends[bucket] - start;

	(void)thread;
	if (count > FEW_KEYS)
		return sort_keys(
		    deal->to + start, deal->from + start, count, !deal->result_in_to, 1);
	insertion_sort(
	    deal->to + start, (deal->result_in_to ? deal->to : deal->from) + start, count);
	return 0;
}

static int
sort_keys(uint64_t *keys, uint64_t *spare, size_t count, bool result_in_spare, unsigned threads)
{
	uint64_t *result = result_in_spare ? spare : keys;
	uint64_t varying = count > FEW_KEYS ? varying_bits(keys, count) : 0;
	struct deal deal;

	if (varying == 0) {
		insertion_sort(keys, result, count);
		return 0;
	}
	deal.from = keys;
	deal.to = spare;
	deal.result_in_to = result_in_spare;
	if (deal_keys(&deal, count, varying) <= FEW_KEYS) {
		insertion_sort(spare, result, count);
		return 0;
	}
	if (threads > 1 && count >= KEYS_FOR_THREADS)
		return tasks_run(threads, deal.bucket_count, sort_bucket, &deal);
	for (size_t bucket = 0; bucket < deal.bucket_count; bucket++)
		sort_bucket(&deal, bucket, 0);
	return 0;
}

int
keys_sort(uint64_t *keys, uint64_t *spare, size_t count, unsigned threads)
{
	return sort_keys(keys, spare, count, false, threads);
}
