/* Target-specific words: those that some targets have and a reference lacks. */
#ifndef SPECIFIC_SPECIFIC_H
#define SPECIFIC_SPECIFIC_H

#include "match/reference.h"
#include "word/report.h"

struct specific_plan {
	uint64_t length;    /* every absent word of this length; or 0 for the minimal ones */
	uint64_t min_count; /* of places; or 0 for the valley in the counts */
	uint64_t min_targets, min_region;
	bool in_all, per_record;
	bool first_target; /* places are reported for that one alone */
	const char *directory;

	struct batches *targets;
	/* If not NULL: sequences whose words are struck out, as if they were in the reference. */
	struct batches *vetoes;
	/* If not NULL: sequences that may have a word at no more than `max_control` places. */
	struct batches *controls;
	uint64_t max_control;

	/* Called with `context` once all is read, and before the counts are reported. */
	int (*check)(void *context);
	void *context;
};

/* Returns the least memory that a search on `threads` takes beside its reference. */
uint64_t specific_memory(unsigned threads);

/*
 * Reads the sequences of `plan`, and gives their words to `report` as one group.  It frees
 * `reference` as soon as it can, to make room for the counts.  Returns 0 or -1.
 */
int specific_search(
    struct reference *reference, const struct specific_plan *plan, struct report *report);

#endif
