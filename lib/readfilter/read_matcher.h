/* Measures how much of each record matches: the words of a list, or those of a reference. */
#ifndef READFILTER_READ_MATCHER_H
#define READFILTER_READ_MATCHER_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>

#include "match/reference.h"
#include "seqio/record_queue.h"
#include "wordset/word_set.h"

/* What one record shares with the words. */
struct read_matches {
	_Atomic uint64_t places;  /* where a word starts */
	_Atomic uint64_t covered; /* its symbols that lie within a word */
};

/* Set the first five members (read_filter_run sets two of them), and leave the rest zero. */
struct read_matcher {
	const struct word_set *set;        /* the words; or, if it is NULL, */
	const struct reference *reference; /* all its words of its plan's `max_length` */
	unsigned threads;
	uint64_t enough; /* a record's count of places need not be right beyond this */
	bool covering;   /* both counts are wanted, and are exact; else `covered` stays 0 */

	_Atomic uint64_t room; /* see note_room */
	struct text recoded;
	struct hits hits;
	struct pieces pieces;         /* of the chunk at hand */
	struct read_matches *matches; /* for each of its records */
	_Atomic uint64_t *covered;    /* a bit for each of its positions */
	size_t covered_capacity;
};

/* Fills `matches`, which has room for each record of `chunk`, by `matcher`.  Returns 0 or -1. */
int read_matcher_run(
    struct read_matcher *matcher, const struct chunk *chunk, struct read_matches *matches);

/* After the last chunk: warns if the words of `matcher` were too long for the records. */
void read_matcher_explain(const struct read_matcher *matcher);

/* Releases what `matcher` holds. */
void read_matcher_free(struct read_matcher *matcher);

#endif
