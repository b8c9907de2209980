/*
 * Aligns the sides of the seeds that seeds.c finds, and adds them to the sums of ani (matrix.h).
 *
 * From each side of a seed a walk compares the two texts outwards, scoring 1 for a match and -1 for
 * a mismatch.  The side is linked if the walk meets as many matches in a row as a seed needs, and
 * dead if it first meets a break or falls far below its best score.  The linked sums take the sites
 * and mismatches of the seed and its linked sides, and the extended sums take dead sides too.
 */
#ifndef GMAW_SEED_SIDES_H
#define GMAW_SEED_SIDES_H

#include "seq/text.h"

struct seed {
	uint64_t first, second, length; /* its two positions; the first is on the forward strand */
	uint64_t *sums;                 /* the ANI_SUMS numbers of its pair of texts */
	uint32_t texts[2];
	unsigned least;  /* the least length of a seed between those texts */
	bool plain_left; /* its left side is known to be one mismatch, and then `least` matches */
};

/*
 * Adds `count` `seeds` to their sums, which no other thread may be using.  Their positions are in
 * `text`, which holds all the texts end to end.  `letters[i]` is twice the letters of text i.
 */
void seeds_add(
    const struct text *text, const uint128 *letters, const struct seed *seeds, size_t count);

#endif
