/*
 * Tells which words of a text, the queries, are far from all the words of other texts, the
 * subjects: they differ from each at more than D places.  The subjects may come a range at a time.
 *
 *	struct near_join join = {length, mismatches, threads};
 *
 *	near_join_begin(&join, queries);
 *	near_join_meet(&join, subjects);      as often as there are subjects
 *	near_join_is_far(&join, start);
 */
#ifndef NEAR_JOIN_H
#define NEAR_JOIN_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>

#include "near/keys.h"

/* The words of `text` that start from `start` up to `end`, and span no break. */
struct word_range {
	const struct text *text;
	uint64_t start, end;
};

/* Set the first three members, and leave the rest zero. */
struct near_join {
	uint64_t length, mismatches; /* D is at most NEAR_MISMATCHES_MAX */
	unsigned threads;

	struct word_range queries;
	uint64_t far_count;
	uint64_t *far;           /* a bit for each start of the queries */
	_Atomic uint64_t *found; /* likewise: those that the search at hand has found to be near */
	struct pages bitmaps;
	bool warned; /* that the search will take days */
};

/* Returns the least memory, in bytes, of a join whose queries have `size` positions. */
uint64_t near_join_memory(uint64_t size);

/* Gives `join` its `queries`, in place of any earlier ones.  All start as far.  Returns 0 or -1. */
int near_join_begin(struct near_join *join, struct word_range queries);

/*
 * Notes the queries of `join` that are near a word of `subjects`, or near its reverse complement
 * if the queries' text has both strands.  If `subjects` are the queries themselves, a word is not
 * compared with itself.  It keeps to the memory budget.  Returns 0 or -1.
 */
int near_join_meet(struct near_join *join, struct word_range subjects);

/* Returns whether a query of `join` starts at `start`, and is far from all subjects so far. */
static inline bool
near_join_is_far(const struct near_join *join, uint64_t start)
{
	return bit_get(join->far, start - join->queries.start);
}

/* Releases the memory of `join`. */
void near_join_free(struct near_join *join);

#endif
