/* Places chains in a genome, and finds the changes to the genome that explain their words. */
#ifndef CHAIN_PLACEMENT_H
#define CHAIN_PLACEMENT_H

#include <stdbool.h>
#include <stdint.h>

#include "chain/calls.h"
#include "chain/chains.h"

/* Where a chain's first or last letter lies, if the seed at that end occurs exactly once. */
struct chain_end {
	uint64_t position; /* in the text, whose first letter is at 1; or 0 for no such place */
	bool reverse;
};

struct chain_outcome {
	uint64_t explained; /* how many of its words cover a change */
	struct chain_end ends[2];
};

/* An all-zero struct may be freed. */
struct placement {
	struct sightings sightings;     /* for calls_each */
	struct chain_outcome *outcomes; /* by chain */
	uint64_t explained_words;       /* how many cover a change; see sightings.h */
	uint64_t old_words;             /* how many are in chains that the genome has unchanged */
};

/*
 * Fills `placement` from `chains`, which are of both strands, and `genome`, which is DNA and lists
 * its records.  Returns 0 or -1; `placement` needs placement_free either way.
 */
int placement_find(struct placement *placement, const struct text *genome,
    const struct chains *chains, struct chain_plan plan);

/*
 * Writes to `writer` those of `chains` that `placement` does not wholly explain, with the places
 * of their ends in `genome`.  Returns 0 or -1.
 */
int placement_write_unplaced(const struct placement *placement, const struct text *genome,
    const struct chains *chains, struct fasta_writer *writer);

/* Releases the memory of `placement`. */
void placement_free(struct placement *placement);

#endif
