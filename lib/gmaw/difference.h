/* Generalized minimal absent words, after Okabe, Mieno, Nakashima, Inenaga and Bannai. */
#ifndef GMAW_DIFFERENCE_H
#define GMAW_DIFFERENCE_H

#include "word/query.h"

/* Words of some texts but not all; of all; of any; or of just those in a mask. */
enum set_operation { SET_XOR, SET_AND, SET_OR, SET_MASK };

struct difference;

/*
 * Makes the query, which has its text_count, report the selected words; if `listing`, with their
 * masks as notes. `mask`, for SET_MASK, is a 0 or 1 for each text.  The result serves one run of an
 * engine.
 */
struct difference *difference_new(struct query *query, bool listing, enum set_operation operation,
    const char *mask, unsigned threads);
void difference_free(struct difference *difference);

#endif
