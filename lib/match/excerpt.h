/* Cuts a reference down to what matters to a small target. */
#ifndef MATCH_EXCERPT_H
#define MATCH_EXCERPT_H

#include "seqio/batches.h"
#include "seq/text.h"

struct excerpt_plan {
	unsigned shared; /* words of this length or more matter */
	unsigned probe;  /* the depth of the target's k-mer set; at most `shared` */
	unsigned threads;
};

/*
 * Appends to `excerpt` fragments of the reference, among which every word that matters occurs if it
 * occurs in both the reference and the target.
 */
int excerpt_shared(struct text *excerpt, const struct batch *reference, const struct batch *target,
    struct excerpt_plan plan);

#endif
