/*
 * Holds k-mers in little room, for a counter whose words have one length and fit one number.
 * Neighbouring k-mers overlap, so they are stored together as a stretch of letters: the 31 words
 * of 31 bases that a sequencing error makes take 16 bytes, or 24 with their sample.  What memory
 * cannot keep goes to a temporary file.
 */
#ifndef COUNT_KMER_STORE_H
#define COUNT_KMER_STORE_H

#include "count/word_counter.h"

/* Returns about the most bytes of stretches that a store for `plan` keeps in memory. */
static inline uint64_t
kmer_store_memory(const struct counter_plan *plan)
{
	return plan->memory / 4;
}

/* Returns an empty store for the words of `plan`, or NULL. */
struct kmer_store *kmer_store_new(const struct counter_plan *plan);

/* Frees `store`, which may be NULL. */
void kmer_store_free(struct kmer_store *store);

/* Adds `words` to `store`.  Calls that differ in `thread` may run at once.  Returns 0 or -1. */
int kmer_store_add(struct kmer_store *store, unsigned thread, const struct occurrences *words);

/* Returns the bytes that `store` has written to its temporary file. */
uint64_t kmer_store_spilled(const struct kmer_store *store);

/*
 * Takes `count` `kmers` of one `sample` for `context`.  A k-mer's letters are in its number's
 * highest bits.  Returns 0, or -1 to stop.
 */
typedef int kmers_function(void *context, const uint64_t *kmers, size_t count, uint64_t sample);

/*
 * Calls `function` with `context` for the k-mers in one `part` of `store` whose numbers are from
 * `least` to `most` inclusive, on the strands and of the shard that the plan asks for: once for
 * each occurrence, and unsorted.  After the last addition, a store has as many equal parts as the
 * plan has threads.  They may be read at once, and again.  Returns 0 or -1.
 */
int kmer_store_read(const struct kmer_store *store, unsigned part, uint64_t least, uint64_t most,
    kmers_function *function, void *context);

#endif
