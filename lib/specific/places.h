/*
 * Reports where words occur in the targets, in the targets' order: each place, or merged regions.
 */
#ifndef SPECIFIC_PLACES_H
#define SPECIFIC_PLACES_H

#include <stdbool.h>
#include <stdint.h>

#include "match/hits.h"
#include "sorter/record_sorter.h"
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

/* For the report's current group. */
struct places *places_new(struct report *report, struct places_plan plan);
void places_free(struct places *places);

int places_add(struct places *places, const struct hits *hits);

/* `wanted` is that of counter_places if the places were deferred, and else NULL. */
int places_finish(struct places *places, struct record_sorter *wanted);

#endif
