/* Target-specific words: those that some targets have and a reference lacks. */
#ifndef SPECIFIC_SPECIFIC_H
#define SPECIFIC_SPECIFIC_H

#include <stdbool.h>
#include <stdint.h>

#include "match/reference.h"
#include "seqio/batches.h"
#include "word/report.h"

struct specific_plan {
	uint64_t length;    /* every absent word of this length; or 0 for the minimal ones */
	uint64_t min_count; /* of places */
	uint64_t min_targets;
	bool in_all, per_record, has_vetoes;
	uint64_t min_region;
	uint64_t memory; /* for the whole process */
	const char *directory;
};

/* The least memory that a search takes beside its reference. */
uint64_t specific_memory(unsigned threads);

struct specific;

/* Begins the report's group.  The words are in the alphabet of `targets`. */
struct specific *specific_new(const struct reference *reference, const struct text *targets,
    const struct specific_plan *plan, struct report *report);
void specific_free(struct specific *specific);

/*
 * Each reads batches to their end.  The words of vetoes are struck out, which for words of one
 * length is the same as having them in the reference.  There is one call of the second.
 */
int specific_read_vetoes(struct specific *specific, struct batches *batches);
int specific_read_targets(struct specific *specific, struct batches *batches);

/* Reports what had to wait for the counts, and ends the group.  It does without the reference. */
int specific_finish(struct specific *specific);

#endif
