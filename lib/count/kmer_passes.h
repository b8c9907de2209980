/*
 * Sorts the k-mers of a store a part at a time, on all threads.  A bucket is the k-mers that start
 * with the same KMER_BUCKET_BITS bits.  A pass reads the whole store, and deals the k-mers of some
 * neighbouring buckets into memory.  There each occurrence is one number, an item: the k-mer less
 * its bucket's bits, and then its sample.  A bucket's items are then sorted within the cache.
 *
 *	for (struct kmer_pass pass = {0}; kmer_pass_next(passes, &pass);)
 *		if pass.fits: kmer_pass_deal(passes, &pass), and kmer_pass_sort for each bucket
 */
#ifndef COUNT_KMER_PASSES_H
#define COUNT_KMER_PASSES_H

#include "count/kmer_store.h"

enum { KMER_BUCKET_BITS = 12, KMER_BUCKET_SHIFT = 64 - KMER_BUCKET_BITS };

struct kmer_pass {
	size_t first, end;    /* its buckets */
	uint64_t least, most; /* the numbers of the k-mers in those */

	/*
	 * False if its items outgrow the memory, or have no room for the samples' numbers.  The
	 * caller must then sort its k-mers in some other way.
	 */
	bool fits;
};

/*
 * Counts the buckets of `store`, which follows `plan` and gets no more k-mers.  Those have more
 * bits than a bucket.  Returns passes whose items take at most `memory` bytes, or NULL.
 */
struct kmer_passes *kmer_passes_new(
    const struct kmer_store *store, const struct counter_plan *plan, uint64_t memory);

/* Frees `passes`, which may be NULL. */
void kmer_passes_free(struct kmer_passes *passes);

/* Moves `pass`, which starts all zero, to the next of `passes`.  Returns false after the last. */
bool kmer_pass_next(const struct kmer_passes *passes, struct kmer_pass *pass);

/* Deals the k-mers of `pass`, which fits, into the memory of `passes`.  Returns 0 or -1. */
int kmer_pass_deal(struct kmer_passes *passes, const struct kmer_pass *pass);

/*
 * Sorts a `bucket` of the pass that was dealt last, on `thread`.  Returns its items, whose number
 * it stores in `count`; or NULL on failure.  They last until the next pass is dealt.
 */
const uint64_t *kmer_pass_sort(
    struct kmer_passes *passes, size_t bucket, unsigned thread, size_t *count);

/* Gives back the memory that `passes` took for dealing and sorting.  They can be run again. */
void kmer_passes_release(struct kmer_passes *passes);

/* Returns the mask of an item's sample, for the k-mers of `plan`. */
static inline uint64_t
item_sample_mask(const struct counter_plan *plan)
{
	return low_bits(64 + KMER_BUCKET_BITS - (unsigned)plan->length * plan->bits);
}

/*
 * Returns the sample of `item`, whose `mask` is that of item_sample_mask.  The two greatest values
 * stand for SAMPLE_CONTROL and SAMPLE_VETO.
 */
static inline uint64_t
item_sample(uint64_t item, uint64_t mask)
{
	return (item & mask) >= (SAMPLE_CONTROL & mask) ? item | ~mask : item & mask;
}

/* Returns the k-mer of `item`, which is in `bucket`.  `mask` is that of item_sample_mask. */
static inline uint64_t
item_kmer(uint64_t item, uint64_t mask, size_t bucket)
{
	return (uint64_t)bucket << KMER_BUCKET_SHIFT | (item & ~mask) >> KMER_BUCKET_BITS;
}

#endif
