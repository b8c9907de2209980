/* Reports where words occur in the targets, in their order: each place, or merged regions. */
#ifndef SPECIFIC_PLACES_H
#define SPECIFIC_PLACES_H

#include "sorter/tuple_sorter.h"
#include "specific/specific.h"

struct places;

/*
 * Returns places that go to the current group of `report`, or NULL.  If they are `deferred`, they
 * wait in a temporary file until it is known which are wanted.
 */
struct places *places_new(struct report *report, const struct specific_plan *plan, bool deferred);

/* Releases `places`, which may be NULL. */
void places_free(struct places *places);

/* Reports, or defers, the places of the words in `hits`.  Returns 0 or -1. */
int places_add(struct places *places, const struct hits *hits);

/*
 * Reports what is left.  `wanted` yields the starts of the deferred words that are to be reported,
 * in order; it is NULL if none were deferred.  Returns 0 or -1.
 */
int places_finish(struct places *places, struct tuple_sorter *wanted);

#endif
