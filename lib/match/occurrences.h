/* Lists the occurrences of words as BED, in the order of the targets, whichever threads find them.
 */
#ifndef MATCH_OCCURRENCES_H
#define MATCH_OCCURRENCES_H

#include <stdbool.h>
#include <stddef.h>

#include "match/counter.h"
#include "io/output.h"
#include "seq/text.h"

struct bed_plan {
	const struct text *model; /* has the alphabet and strands */
	bool canonical;
	bool deferred; /* occurrences are put aside until it is known which words are wanted */
	unsigned threads;
};

struct bed;

struct bed *bed_new(struct output *output, struct bed_plan plan);
void bed_free(struct bed *bed);

/* Pieces count from 0 again.  No thread may be at work. */
void bed_begin_batch(struct bed *bed);

/* Every piece must be ended, even if it `failed`; the result is then -1. */
int bed_add(struct bed *bed, unsigned thread, size_t piece, struct factor word);
int bed_end_piece(struct bed *bed, unsigned thread, size_t piece, bool failed);

/* Writes what was put aside, for the words that the counter wants. */
int bed_finish(struct bed *bed, struct counter *counter);

#endif
