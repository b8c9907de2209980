/*
 * The inside of a word counter, which holds occurrences in one of two ways.
 *
 * Words of one length that fit one number, are too many for the cache below, and need no places, go
 * to a store of k-mers, and are sorted in passes over it.
 *
 * Any other occurrence is a tuple in the external sorter: its word and then, as far as they are
 * needed, its sample, its place and, for a word too long for a key, how often it counts.  Reads
 * have the same short words again and again.  So a hash table of fixed size, the cache, counts the
 * first words that come, and those need no tuples.
 */
#ifndef COUNT_PRIVATE_H
#define COUNT_PRIVATE_H

#include <stdatomic.h>

#include "count/kmer_passes.h"

struct cached_word {
	_Atomic uint64_t word, count; /* 0 marks a free slot, so the word 0 is never cached */
};

struct word_counter {
	struct counter_plan plan;
	struct word_shape shape;
	struct counter_thread *threads;
	bool closed;

	struct kmer_store *store;      /* NULL if there is a sorter */
	struct kmer_passes *passes;    /* once closed */
	uint64_t granted, pass_memory; /* in bytes */

	struct tuple_sorter *sorter;
	struct pages cache; /* only if a word is one number, and needs no sample or place */
	size_t cached;      /* once closed: the number of its words, which are then in order */
};

/* Returns an empty sorter of `memory` bytes for the tuples of `plan`, or NULL. */
struct tuple_sorter *counter_sorter(const struct counter_plan *plan, uint64_t memory);

#endif
