/* An index of a reference, and the search for its minimal absent words in a target. */
#ifndef MATCH_REFERENCE_H
#define MATCH_REFERENCE_H

#include <stdint.h>

#include "engine/kmer/kmer.h"
#include "match/suffix_index.h"
#include "seq/slices.h"
#include "seqio/batches.h"

/* An all-zero struct may be freed. */
struct reference {
	struct kmer_set short_words;
	struct text text; /* with `index`, for the words that are longer */
	struct suffix_index index;
	uint64_t reach; /* no word that is looked for is longer */
};

struct reference_plan {
	uint64_t max_length;
	unsigned threads;
	uint64_t memory; /* for the whole process */
};

/* If `only_targets` is not NULL, the index serves only them, and is much smaller for it. */
int reference_build(struct reference *reference, const struct batch *whole,
    const struct batch *only_targets, struct reference_plan plan);
void reference_free(struct reference *reference);

/* Occurrences of one word, `period` letters apart. */
struct series {
	struct factor first;
	uint64_t count, period;
};

typedef int specific_function(void *context, struct series found);

/* Finds, in order, the minimal absent words of the reference that start in a slice. */
int reference_scan(const struct reference *reference, const struct slice *slice,
    specific_function *function, void *context);

#endif
