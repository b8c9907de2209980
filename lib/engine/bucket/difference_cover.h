/*
 * A difference-cover sample of a text's suffixes.  With a period of side * side, it holds the
 * positions whose remainder is below `side` or a multiple of it; so any two positions, moved on
 * together by less than a period, are both in it.  Between two sampled suffixes it tells in
 * constant time how many whole periods they share.  It reads a break as a letter, and lists the
 * breaks apart.
 */
#ifndef ENGINE_BUCKET_DIFFERENCE_COVER_H
#define ENGINE_BUCKET_DIFFERENCE_COVER_H

#include <stdint.h>

#include "seq/text.h"

struct difference_cover;

/* The least side whose sample can be built in this much memory, else the greatest there is. */
unsigned cover_side_for(const struct text *text, uint64_t memory);
uint64_t cover_memory(const struct text *text, unsigned side);

struct difference_cover *cover_new(const struct text *text, unsigned side);
void cover_free(struct difference_cover *cover);

/*
 * For two different positions that share at least a period: a number of letters that they share,
 * and that is less than a period short of all that they do.
 */
uint64_t cover_lce(const struct difference_cover *cover, uint64_t a, uint64_t b);

#endif
