/* Turns the edits of a fitted chain into sightings: what that one chain says about each change. */
#ifndef CHAIN_SIGHTINGS_H
#define CHAIN_SIGHTINGS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "chain/fit.h"

/*
 * A change to the genome, moved as far left as it will go: the `deleted` bases from `position`
 * give way to `inserted` others.  Both are 1 for a substitution, and one is 0 for an indel.
 */
struct change {
	uint64_t position, deleted, inserted;
	uint8_t *codes; /* of the inserted bases, for free() */
	bool at_start;  /* no base of its record comes before it */
};

/*
 * A word covers a change if it reaches across it: laid on the unchanged genome from its left end,
 * or from its right end, it meets a mismatch.  The listed words are those of the user's list.
 */
struct sighting {
	struct change change;
	uint32_t chain, fit; /* the numbers of the chain, and of the fit among its rivals */
	struct span span;    /* of that fit */
	uint32_t explained;  /* how many of the chain's words cover any change of that fit */

	const uint64_t *counts; /* of the chain's words that cover the change */
	uint32_t words;         /* their number */
	uint32_t beyond[2]; /* how many more would, if the chain went on to the left, and right */
	bool alone;         /* a word covers it and no other change */
	bool flanked;       /* on both sides the chain matches enough bases of the genome */
	bool ambiguous;     /* another fit may be the right one */

	/* Of the words `beyond`: how many other chains have, and how many are found nowhere. */
	uint32_t listed, missing;
};

/* A growing list, in which the sightings of a chain, and of each of its fits, lie together. */
struct sightings {
	struct sighting *items;
	size_t count, capacity;
};

/*
 * Adds to `sightings` the edits of all the fits of `fitter`, whose chain has the number `chain`.
 * It leaves out an edit that no word covers, and one that is not flanked, unless that is the only
 * edit and a substitution.  Returns 0 or -1.
 */
int sightings_add(struct sightings *sightings, struct fitter *fitter, size_t chain);

/* Releases the memory of `sightings`. */
void sightings_free(struct sightings *sightings);

#endif
