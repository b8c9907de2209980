/*
 * The ways to prepare a reference and to scan with it, among which reference.c chooses.  Each
 * function that returns an int returns 0 or -1.
 */
#ifndef MATCH_METHODS_H
#define MATCH_METHODS_H

#include "base/budget.h"
#include "match/reference.h"

/* Builds the reference's index from `text`, which is its own or an excerpt of that. */
int index_build(struct reference *reference, const struct text *text);

/* Loads the index in the reference's stream.  It frees the text if there is no room for both. */
int index_read(struct reference *reference);

/* Returns the bytes of the bitmaps that index_excerpt takes for `reference` and `targets`. */
uint64_t excerpt_memory(const struct reference *reference, const struct text *targets);

/* Builds the reference's index from the stretches that it shares with `targets`; frees its text. */
int index_excerpt(struct reference *reference, const struct text *targets);

/* Fills `set` with a bit for each word of 1 to `depth` letters that occurs in `text`. */
int bitmap_of_text(struct kmer_set *set, const struct text *text, unsigned depth, unsigned threads);

/* Empties `hits`, to take those of `batch` against `reference`. */
int hits_begin(struct hits *hits, const struct reference *reference, const struct batch *batch);

/* Adds the batch's hits to `hits`, from the reference's index and anchors. */
int scan_with_index(struct hits *hits);

/* That scan cuts fragments into spans at the multiples of this. */
enum { SPAN = 1 << 12 };

/* Returns whether the batch of `hits` can be screened before that scan. */
bool screen_suits(const struct hits *hits);

/* What is known of a batch that is screened. */
struct screen {
	const struct hits *hits;
	struct agreement agreement; /* has no cells without anchors, but always a first position */

	/*
	 * A bit for each position from there on.  It is set where a span starts that needs no scan.
	 */
	_Atomic uint64_t *settled;
};

/*
 * Looks at the fragments that start from `start` up to `end`.  Where it can quickly tell which of a
 * fragment's windows the reference has, or that it has enough, it puts a hit in each absent window
 * and marks the fragment's spans as settled in `screen`.
 */
void screen_fragments(const struct screen *screen, uint64_t start, uint64_t end);

/* Adds the batch's hits to `hits`, from the reference's bitmap of short words. */
int scan_with_bitmap(struct hits *hits);

/* Adds the batch's hits to `hits`, from the reference's graph. */
int scan_with_graph(struct hits *hits);

/*
 * Readies `reference` for mismatches.  Its unread sequences are left to stream by if `targets` fit
 * one batch, and are otherwise read into its text.
 */
int join_prepare(struct reference *reference, struct batches *targets);

/* Adds the batch's words that are far from the reference to `hits`. */
int scan_with_join(struct hits *hits);

/* Adds to `own` a long hit at `start`, of the word that has `length` and `name`. */
int hits_add_long(struct long_hits *own, uint64_t start, uint64_t length, uint64_t name);

/*
 * Notes in `hits` that `thread` has found a hit of `length` letters at `start`.  A long one needs a
 * `name`: any number that no other word of that length gets, such as its row in the index.
 */
ALWAYS_INLINE int
hits_add(const struct hits *hits, unsigned thread, uint64_t start, uint64_t length, uint64_t name)
{
	if (length > hits->reference->longest_word)
		return 0;
	hits->lengths[start - hits->batch.start] = (uint8_t)min_u64(length, LONG_HIT);
	return length < LONG_HIT ? 0 : hits_add_long(&hits->long_hits[thread], start, length, name);
}

/* After a scan: sorts the long hits in `hits`, and tells which are the same word. */
int hits_end(struct hits *hits);

#endif
