/*
 * A list of words, to be found wherever a text is within D mismatches of one.  Words of about the
 * same length form a band, which has a table for each key mask.  The text streams by, and each of
 * its positions is compared with the words that share a key with it.
 */
#ifndef NEAR_LIST_H
#define NEAR_LIST_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "near/keys.h"
#include "seq/slices.h"

struct near_list_plan {
	/*
	 * Word number w is the letters of `words` from starts[w], up to the break before starts[w +
	 * 1]. If their alphabet is IUPAC, each letter is a set of bases, and the texts are DNA or
	 * RNA.
	 */
	const struct text *words;
	const uint64_t *starts;
	size_t count;

	uint64_t mismatches; /* at most NEAR_MISMATCHES_MAX */
	bool both_strands;
	unsigned threads;
};

/* One word at one place.  Where both of its strands fit, it is the nearer, or else the forward. */
struct near_match {
	size_t word;
	uint64_t mismatches;
	bool reverse;
};

/*
 * Takes the `count` `matches` that start at `position`, in the order of the list.  Returns 0, 1 to
 * skip the rest of `slice`, or -1.
 */
typedef int near_function(void *context, const struct slice *slice, uint64_t position,
    const struct near_match *matches, size_t count);

struct near_list;

/* Returns the list that `plan` describes, or NULL.  It warns if a search would be very slow. */
struct near_list *near_list_new(const struct near_list_plan *plan);

/* Frees `list`, which may be NULL. */
void near_list_free(struct near_list *list);

/*
 * Calls `function` with `context` for each position of `slice` where a word of `list` starts, in
 * order.  Threads may share a list.  Returns 0 or -1.
 */
int near_list_search(const struct near_list *list, const struct slice *slice,
    near_function *function, void *context);

#endif
