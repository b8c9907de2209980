/* Target-specific words: the minimal absent words of a reference that occur in some targets. */
#ifndef MATCH_SPECIFIC_H
#define MATCH_SPECIFIC_H

#include <stdint.h>

#include "match/counter.h"
#include "seqio/reader.h"
#include "io/output.h"
#include "word/query.h"

struct specific_search {
	/* The reader's files are the targets; and first the reference, unless that is given here.
	 */
	const struct text *reference;
	struct reader *reader;
	struct text *text;

	const struct query *query;
	struct count_filter filter;
	struct output *output;
	unsigned threads;
	uint64_t memory;
};

/* Reads everything, and writes the words with their counts or, as BED, their occurrences. */
int specific_run(const struct specific_search *search);

#endif
