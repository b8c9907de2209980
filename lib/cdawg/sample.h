/* A quick guess at how repetitive a text is.  The same text always gets the same answer. */
#ifndef CDAWG_SAMPLE_H
#define CDAWG_SAMPLE_H

#include "seq/text.h"

struct text_sample {
	/* The number of different long k-mers over the number of all; an ordinary genome has 1. */
	double novelty;

	/* The share of k-mers with a short period.  They repeat, and still make a node each. */
	double periodic;
};

/* Reads a small share of a large text. */
int sample_text(const struct text *text, struct text_sample *sample);

#endif
