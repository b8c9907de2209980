/* Generalized minimal absent words, after Okabe, Mieno, Nakashima, Inenaga and Bannai. */
#ifndef GMAW_DIFFERENCE_H
#define GMAW_DIFFERENCE_H

#include "word/query.h"

/* Minimal absent words of some texts but not all; of all; of any; or of just those in a mask. */
enum set_operation { SET_XOR, SET_AND, SET_OR, SET_MASK };

/*
 * Makes `query`, which has its text_count, report the words that `operation` selects, with their
 * masks as notes if `listing`.  `mask`, for SET_MASK, is a string with the character '0' or '1' for
 * each text, in order.  Returns the work space of `threads` for one run of an engine, or NULL.
 */
struct difference *difference_new(struct query *query, bool listing, enum set_operation operation,
    const char *mask, unsigned threads);

/* Frees `difference`, which may be NULL. */
void difference_free(struct difference *difference);

#endif
