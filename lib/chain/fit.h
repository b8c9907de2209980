/* Finds the places in a genome that explain a chain with the cheapest edits. */
#ifndef CHAIN_FIT_H
#define CHAIN_FIT_H

#include <stdbool.h>
#include <stdint.h>

#include "chain/align.h"
#include "chain/seeding.h"

/* The longest deletion that is looked for.  Ends that lie farther apart are taken as a junction. */
enum { DELETION_MAX = 100000 };

/* Where a chain lies: between two forward positions, as it is or reverse complemented. */
struct span {
	uint64_t start, end;
	bool reverse;
};

/* A whole chain, aligned to the genome. */
struct fit {
	struct edits edits; /* in the order of the chain */
	struct span span;
	bool ambiguous; /* it may have rivals that were not found */
};

/* The paths through seed matches that are aligned, with short gaps and again with long ones. */
enum { CANDIDATES_MAX = 64 };

/* One thread's work space.  Set `aligner.genome`, and leave the rest zero. */
struct fitter {
	struct aligner aligner;
	struct chain chain;
	struct fit fits[2 * CANDIDATES_MAX];
	size_t fit_count;
	uint64_t least_cost; /* of those; enormous if there is none */

	struct buffer turned; /* the chain's reverse complement */
	struct path *paths, **candidates;
	size_t path_capacity, candidate_capacity;
};

/*
 * Fits `chain` at the places that its seeds' `matches` suggest.  Leaves in `fitter->fits` the
 * cheapest fit, if there is any, and all that are nearly as cheap.  Returns 0 or -1.
 */
int fit_chain(struct fitter *fitter, struct chain chain, const struct chain_matches *matches);

/* Sets the aligner of `fitter` to the strand, by `reverse`, and to the record of `position`. */
void fitter_aim(struct fitter *fitter, bool reverse, uint64_t position);

/* Releases the memory of `fitter`. */
void fitter_free(struct fitter *fitter);

#endif
