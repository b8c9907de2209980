/*
 * Finds where chains may lie in a genome.  A seed is a short piece of a chain, and one pass over
 * the genome finds the exact matches of all seeds, on both strands.  So no index is needed.
 */
#ifndef CHAIN_SEEDING_H
#define CHAIN_SEEDING_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "chain/align.h"
#include "chain/chains.h"

enum seed_layout {
	SEEDS_AT_ENDS, /* enough that one survives any single change */
	SEEDS_ALL_OVER /* short ones throughout as well */
};

/* One place where one seed occurs.  A seed has an odd length, so it has a middle letter. */
struct seed_match {
	struct point middle; /* before that letter, with the chain turned as `reverse` says */
	uint32_t length;
	bool reverse; /* the genome has the chain's reverse complement */
	bool unique;  /* the seed occurs nowhere else */
	bool at_end;  /* the seed is the K - 1 letters at an end, or K - 2 to be odd */
};

/* The matches of one chain: by strand, then by their offsets, and then by their positions. */
struct chain_matches {
	size_t chain;
	const struct seed_match *items;
	size_t count;
};

/* Takes the `matches` of one chain, on the thread numbered `thread`.  Returns 0 or -1. */
typedef int matches_function(void *context, const struct chain_matches *matches, unsigned thread);

/*
 * Cuts seeds by `layout` from those of `chains` whose entry in `skipped` is false, and finds them
 * in `genome`.  Then calls `function`, with `context`, for each chain that has a match, on the
 * threads of `plan`.  The function may set its chain's entry in `skipped`.  Returns 0 or -1.
 */
int seeds_match(const struct text *genome, const struct chains *chains, const bool *skipped,
    enum seed_layout layout, struct chain_plan plan, matches_function *function, void *context);

#endif
