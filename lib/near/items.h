/*
 * What the files of a join share.  A round joins some queries with some subjects under one key
 * mask.  Each of its words becomes an item: one number with, from the highest bits down, the word's
 * key, whether it is a query that is still far, the number of its source, and its start in that.
 * Sorting the items brings equal keys together, with those queries last.
 */
#ifndef NEAR_ITEMS_H
#define NEAR_ITEMS_H

#include "near/distance.h"
#include "near/join.h"
#include "near/keys.h"

/* One strand of the queries or of the subjects.  Starts are always those on the forward strand. */
struct item_source {
	struct word_range range;
	bool reverse;
	bool queries, subjects; /* both, where a text is joined with itself */
};

enum { SOURCES_MAX = 3, SOURCE_BITS = 2 };

struct round {
	struct near_join *join;
	const struct key_mask *mask;
	struct item_source sources[SOURCES_MAX];
	unsigned source_count;
	unsigned start_bits; /* of an item */
};

/* Returns the bit that an item of `round` has if it is a query that is still far. */
static inline uint64_t
round_query_bit(const struct round *round)
{
	return UINT64_C(1) << (round->start_bits + SOURCE_BITS);
}

/*
 * Runs `round` in `memory` bytes, and sets the `found` bits of its join.  Returns 0 or -1; or 1,
 * having done nothing, if too many of its words have one key to fit that memory.
 */
int round_run(const struct round *round, uint64_t memory);

/* Returns the bytes of work space that comparing `count` items of `round` takes. */
uint64_t compare_memory(const struct round *round, uint64_t count);

/*
 * Sorts the `count` `items` of `round`, and compares each query among them with the subjects that
 * have its key.  Sets the join's `found` bit of each query that is near one.  `space` has the size
 * that compare_memory gives.
 */
void compare_items(const struct round *round, uint64_t *items, size_t count, void *space);

#endif
