/* Finds the places in a genome that explain a chain with the cheapest edits. */
#ifndef CHAIN_FIT_H
#define CHAIN_FIT_H

#include <stdbool.h>
#include <stdint.h>

#include "chain/align.h"
#include "chain/seeding.h"

/* The longest deletion that is looked for.  A chain with ends farther apart stays unplaced. */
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
	bool ambiguous; /* an equally cheap fit may have been missed, as in a frequent repeat */
};

/*
 * A path is a series of a chain's seed matches that lie in order in the genome.  At most this many
 * of the best paths are aligned with short gaps, and as many again with long ones.
 */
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
 * cheapest fit, if there is any, and those within a few bits of it.  Returns 0 or -1.
 */
int fit_chain(struct fitter *fitter, struct chain chain, const struct chain_matches *matches);

/*
 * Gives the aligner of `fitter` the chain, reverse complemented if `reverse`, and the bounds of the
 * genome's record that holds `position`.
 */
void fitter_aim(struct fitter *fitter, bool reverse, uint64_t position);

/* Releases the memory of `fitter`. */
void fitter_free(struct fitter *fitter);

#endif
