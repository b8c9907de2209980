/*
 * From sightings to calls: chooses among each chain's fits, and judges each change.  sightings.h
 * says what it means for a word to cover a change.
 */
#ifndef CHAIN_CALLS_H
#define CHAIN_CALLS_H

#include <stdbool.h>
#include <stdint.h>

#include "chain/sightings.h"

/* The reasons not to trust a call. */
enum doubt {
	DOUBT_AMBIGUOUS, /* another place fits about as well */
	DOUBT_FEW_WORDS, /* too few words cover it to be sure of it */
	DOUBT_PASSED_BY, /* the list has only those of its words that cover another change */
	DOUBTS
};

/* A change, with what all the chains say about it. */
struct call {
	const struct change *change;
	uint64_t words, count; /* the words that cover it, and their median count */
	bool doubts[DOUBTS];
};

/*
 * Keeps, of each chain's `sightings`, only those of the fit that accounts best for the listed
 * words, and leaves them in the order of a VCF.  Call find_words_beyond first.
 */
void calls_choose_fits(struct sightings *sightings);

/* Takes one `call`.  Returns 0 or -1. */
typedef int call_function(void *context, const struct call *call);

/* Calls `function`, with `context`, for each change of the chosen `sightings`.  Returns 0 or -1. */
int calls_each(const struct sightings *sightings, call_function *function, void *context);

/* Returns the text position of the first base of REF, when `change` is written in a VCF. */
static inline uint64_t
change_start(const struct change *change)
{
	return change->position - (change->deleted != change->inserted && !change->at_start);
}

#endif
