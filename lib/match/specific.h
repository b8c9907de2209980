/* Target-specific words: the minimal absent words of a reference that occur in some targets. */
#ifndef MATCH_SPECIFIC_H
#define MATCH_SPECIFIC_H

#include <stdint.h>

#include "match/counter.h"
#include "seqio/batches.h"

struct specific_search {
	/* The batches' files are the targets; and first the reference, unless that is given here.
	 */
	const struct text *reference;
	struct batches *batches;
	struct count_filter filter;
	uint64_t memory;
};

/* Reads everything, and reports the words with their counts or, if it needs them, their places. */
int specific_run(const struct specific_search *search, struct report *report);

#endif
