/* A quick guess at how repetitive a text is.  The same text always gets the same answer. */
#ifndef ENGINE_CDAWG_NOVELTY_H
#define ENGINE_CDAWG_NOVELTY_H

#include "seq/text.h"

/*
 * Estimates the number of different long k-mers over the number of letters, from a small share of a
 * large text.  An ordinary genome has 1, and a hundred copies of it 0.01.  It stops early, with
 * some value above `enough`, once it has seen that many.
 */
int estimate_novelty(const struct text *text, double enough, double *novelty);

#endif
