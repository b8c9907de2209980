/*
 * Accounts for the words of a change that lie beyond the ends of its chain.  In a repeat the genome
 * has some of them elsewhere, so no list of new words can have those, and the rest may form other
 * chains.  A word that is neither in the genome nor in a chain is missing.
 */
#ifndef CHAIN_BEYOND_H
#define CHAIN_BEYOND_H

#include "chain/sightings.h"

/*
 * Sets `listed` and `missing` in each of `sightings`, by looking for its words in `genome` and in
 * `chains`, on `threads` threads.  Returns 0 or -1.
 */
int find_words_beyond(struct sightings *sightings, const struct text *genome,
    const struct chains *chains, unsigned threads);

#endif
