/* Reports where words occur in the targets, in their order: each place, or merged regions. */
#ifndef SPECIFIC_PLACES_H
#define SPECIFIC_PLACES_H

#include "match/hits.h"
#include "sorter/tuple_sorter.h"
#include "word/report.h"

struct places_plan {
	bool both_strands;
	bool windows;  /* a region is a run of neighbouring starts, not any overlap */
	bool deferred; /* the places wait in a temporary file until it is known which are wanted */
	unsigned bits; /* of a letter */
	uint64_t min_region;
	const char *directory;
};

struct places;

/* Returns places that go to the current group of `report`, or NULL. */
struct places *places_new(struct report *report, struct places_plan plan);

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
