/* Lists the occurrences of words, in the order of the targets, whichever threads find them.
 */
#ifndef MATCH_OCCURRENCES_H
#define MATCH_OCCURRENCES_H

#include <stdbool.h>
#include <stddef.h>

#include "io/output.h"
#include "match/counter.h"
#include "seq/text.h"

struct occurrences;

/*
 * `model` has the alphabet and strands.  If `deferred`, occurrences are put aside until it is known
 * which words are wanted.
 */
struct occurrences *occurrences_new(struct report *report, const struct text *model, bool deferred);
void occurrences_free(struct occurrences *occurrences);

/* Pieces count from 0 again.  No thread may be at work. */
void occurrences_begin_batch(struct occurrences *occurrences);

/* Every piece must be ended, even if it `failed`; the result is then -1. */
int occurrences_add(
    struct occurrences *occurrences, unsigned thread, size_t piece, struct factor word);
int occurrences_end_piece(
    struct occurrences *occurrences, unsigned thread, size_t piece, bool failed);

/* Writes what was put aside, for the words that the counter wants. */
int occurrences_finish(struct occurrences *occurrences, struct counter *counter);

#endif
