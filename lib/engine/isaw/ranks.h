/*
 * The words of one length in a range of a text, each as its rank among all words of that length:
 * the paper's RNK array, a batch at a time.  On both strands a word and its reverse complement
 * share the lesser of their ranks.
 */
#ifndef ENGINE_ISAW_RANKS_H
#define ENGINE_ISAW_RANKS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "seq/text.h"

enum {
	RANK_BATCH = 1024,
	/* No text holds every word of this length over two letters or more. */
	ORDER_LIMIT = TEXT_POSITION_BITS
};

struct rank_scan {
	const struct text *text;
	unsigned length;
	uint64_t next, end;

	/* The batch: ranks[i] is of the word whose last letter is at position `first` + i. */
	uint64_t first;
	size_t count;
	uint64_t ranks[RANK_BATCH];
};

/* Scans the words that lie within positions [start, end).  `length` is at most ORDER_LIMIT. */
void rank_scan_start(
    struct rank_scan *scan, const struct text *text, unsigned length, uint64_t start, uint64_t end);

/* Fills the next batch; false at the end. */
bool rank_scan_next(struct rank_scan *scan);

/* The number of words of a length, or UINT64_MAX if that is less. */
uint64_t rank_total(const struct text *text, unsigned length);

/* The rank that stands for this one in a scan. */
uint64_t rank_class(const struct text *text, unsigned length, uint64_t rank);

void rank_spell(const struct text *text, unsigned length, uint64_t rank, uint8_t *codes);

/* Which of the words with ranks below `limit` occur in a range.  All zeros is an empty set. */
struct rank_set {
	const struct text *text;
	unsigned length;
	uint64_t limit;
	uint64_t *seen;
};

/* Replaces the set by that of [start, end).  It stops reading once it has seen every word. */
int rank_set_collect(struct rank_set *set, const struct text *text, unsigned length, uint64_t limit,
    uint64_t start, uint64_t end);

/* The first absent word from `rank` on, or the set's limit. */
uint64_t rank_set_next_absent(const struct rank_set *set, uint64_t rank);
void rank_set_free(struct rank_set *set);

#endif
