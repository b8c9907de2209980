/*
 * The hits of a batch of targets.  A hit is a place where a minimal absent word of the reference
 * starts: a word that the reference lacks, though it has each shorter part.  No hit lies within
 * another, so they end in the order in which they start.  A window is a word of one fixed length;
 * the reference lacks it exactly if it holds a hit.  Where only windows are asked for, a hit may be
 * an absent word that is not minimal.
 */
#ifndef MATCH_HITS_H
#define MATCH_HITS_H

#include "near/join.h"
#include "seq/slices.h"
#include "seqio/batches.h"

/* A hit of this many letters or more is long: its length does not fit a byte. */
enum { LONG_HIT = 255 };

/* The long hits of one word within an aligned block of 64 positions.  A tandem repeat has many. */
struct long_hit {
	uint64_t start;  /* the first of them */
	uint64_t starts; /* all of them: position p is bit p % 64 */
	uint64_t length;
	uint64_t name; /* hits of equal length and name are the same word; see hits_add */
	uint64_t target;
	uint64_t first, times; /* see struct find */
};

enum { RECENT_HITS = 1 << 12 };

struct long_hits {
	_Alignas(CACHE_LINE) struct long_hit *items;
	size_t count, capacity;

	/* By a hash of a block and a word: the index of an item that may be for them. */
	uint32_t recent[RECENT_HITS];
};

/* Which words hits_visit gives. */
struct hit_filter {
	uint64_t min_length;
	uint64_t window; /* if not 0: give the absent windows of this length, and not the hits */
	bool per_record; /* each record is a target, and not each file */

	/*
	 * If not 0, the caller only asks whether the reference has at least this many windows of
	 * each fragment (the letters between two breaks), which is quicker.  Once a fragment has so
	 * many, its other windows may all be given as present.
	 */
	uint64_t enough;
};

/* Set the first two members, and leave the rest zero.  reference_match fills it, batch by batch. */
struct hits {
	struct hit_filter filter;
	unsigned threads;

	const struct reference *reference;
	struct batch batch;
	uint64_t end;     /* of the text that the batch's words can reach */
	uint64_t base;    /* added to a position, it gives one that runs on through all batches */
	uint8_t *lengths; /* by position, from the batch's start; 0 for no hit */
	struct pages length_pages;
	int32_t *codes;  /* the reference's code for each letter of the targets, or -1 */
	bool same_codes; /* `codes` changes no letter */
	struct long_hits *long_hits; /* by thread during a scan; then all in the first, in order */
	struct near_join join;       /* with mismatches: of all the batch's text */
};

/* Releases what `hits` holds. */
void hits_free(struct hits *hits);

/*
 * A find is the words of `length` letters at `count` neighbouring starts.  As a rule `first` is
 * `start`, and `times` is 1.  A long hit is the exception, since a tandem repeat may have one at
 * every period, and spelling each would take quadratic time.  Its `first` is where the batch first
 * has the word in this target; there `times` counts all its occurrences, and elsewhere it is 0.
 */
struct find {
	uint64_t start, length, count;
	uint64_t first, times;
};

/* Takes one `find` in `slice`; both last only for the call.  Returns 0, or -1 to stop. */
typedef int find_function(void *context, const struct slice *slice, const struct find *find);

/*
 * Calls `function` for the filter's words that start in the batch, on `threads`; with one thread,
 * in their order.  Returns 0 or -1.
 */
int hits_visit(const struct hits *hits, unsigned threads, find_function *function, void *context);

/*
 * As hits_visit with a window, but only for the words that start in `slice`, on the caller's
 * thread.  The slice's `limit` must leave room for a whole window at its last start.
 */
int hits_visit_windows(
    const struct hits *hits, const struct slice *slice, find_function *function, void *context);

/* Returns the number, from 0, of the target that `position` of the batch is in. */
uint64_t hits_target(const struct hits *hits, uint64_t position);

#endif
