/* Generalized minimal absent words, after Okabe, Mieno, Nakashima, Inenaga and Bannai. */
#ifndef GMAW_DIFFERENCE_H
#define GMAW_DIFFERENCE_H

#include "word/query.h"

/* Words of some texts but not all; of all; of any; or of just those in a mask. */
enum selection { SELECT_XOR, SELECT_AND, SELECT_OR, SELECT_MASK };

struct difference;

/*
 * Makes the query, which has its text_count, report the selected words with their masks as notes.
 * `mask`, for SELECT_MASK, is a 0 or 1 for each text.  The result serves one run of an engine.
 */
struct difference *difference_new(
    struct query *query, enum selection selection, const char *mask, unsigned threads);
void difference_free(struct difference *difference);

#endif
