/* What the files of the ISAW engine share. */
#ifndef ENGINE_ISAW_PRIVATE_H
#define ENGINE_ISAW_PRIVATE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "algo/range_min.h"
#include "base/memory.h"
#include "engine/isaw/isaw.h"
#include "io/stream.h"
#include "seq/text.h"

/* ranks.c */

enum { RANK_BATCH = 1024 };

/*
 * A word's rank is its index, from 0, among all words of its length in alphabetical order.  On both
 * strands a scan gives a word and its reverse complement the smaller of their two ranks.
 */
struct rank_scan {
	const struct text *text;
	unsigned length;
	uint64_t next, end;

	/* The batch: ranks[i] is of the word whose last letter is at position `first` + i. */
	uint64_t first;
	size_t count;
	uint64_t ranks[RANK_BATCH];
};

/* Starts `scan` on the words of `length` letters, up to ORDER_LIMIT, in [start, end) of `text`. */
void rank_scan_start(
    struct rank_scan *scan, const struct text *text, unsigned length, uint64_t start, uint64_t end);

/* Fills the next batch of `scan`.  Returns false at the end. */
bool rank_scan_next(struct rank_scan *scan);

/* Returns the number of words of `length` letters, or UINT64_MAX if that is less. */
uint64_t rank_total(const struct text *text, unsigned length);

/* Returns `rank`; or on both strands the rank of the word's reverse complement, if smaller. */
uint64_t rank_class(const struct text *text, unsigned length, uint64_t rank);

/* Writes to `codes` the word of this `length` and `rank`. */
void rank_spell(const struct text *text, unsigned length, uint64_t rank, uint8_t *codes);

/* Which of the words with ranks below `limit` occur in a range.  All zeros is an empty set. */
struct rank_set {
	const struct text *text;
	unsigned length;
	uint64_t limit;
	uint64_t *seen;
};

/*
 * Makes `set` the words of `length` letters and ranks below `limit` in [start, end).  Returns 0 or
 * -1.
 */
int rank_set_collect(struct rank_set *set, const struct text *text, unsigned length, uint64_t limit,
    uint64_t start, uint64_t end);

/* Returns the first word from `rank` on that `set` lacks, or its limit. */
uint64_t rank_set_next_absent(const struct rank_set *set, uint64_t rank);

/* Frees what `set` holds. */
void rank_set_free(struct rank_set *set);

/* endpoints.c */

enum { BLOCK_SIZE = 256 };

/*
 * An endpoint is the first or last position of a minimal fragment.  A list has those of one order,
 * ascending, each as its offset in a block of BLOCK_SIZE positions.
 */
struct endpoint_list {
	uint64_t count;
	struct pages offsets;      /* a byte an endpoint, and padding */
	struct pages block_counts; /* uint16_t; only until endpoints_finish */
};

/* An all-zero struct may be freed. */
struct endpoints {
	unsigned orders;
	uint64_t blocks;
	struct endpoint_list lists[ORDER_LIMIT]; /* order j is at j - 1, here and in a column */

	/* A column for each block, and one more: by order, how many endpoints precede it. */
	struct pages columns;

	/* By block and order: the first block from that one on that holds an endpoint. */
	struct pages next_blocks;
};

/* Makes `points` empty, for so many `orders` and the positions 0 to `size`.  Returns 0 or -1. */
int endpoints_init(struct endpoints *points, unsigned orders, uint64_t size);

/* Frees what `points` holds. */
void endpoints_free(struct endpoints *points);

/* Adds `count` `descending` positions that lie above those in `list`.  Returns 0 or -1. */
int endpoints_add(struct endpoint_list *list, const uint64_t *descending, size_t count);

/* Builds the columns of `points`, once all has been added or read.  Returns 0 or -1. */
int endpoints_finish(struct endpoints *points);

/* Readies `points` for endpoints_select.  Returns 0 or -1. */
int endpoints_enable_select(struct endpoints *points);

/* Writes the lists of `points` to `writer`.  Returns 0 or -1. */
int endpoints_write(struct stream_writer *writer, const struct endpoints *points);

/* Reads the lists of `points`, fresh from endpoints_init, from `reader`.  Returns 0 or -1. */
int endpoints_read(struct stream_reader *reader, struct endpoints *points);

/* Returns in how many orders `b` has more endpoints below `b_block` than `a` below `a_block`. */
unsigned endpoints_compare(
    const struct endpoints *a, uint64_t a_block, const struct endpoints *b, uint64_t b_block);

/* Returns how many endpoints of list `index` lie below `position`.  This is not a word's rank. */
uint64_t endpoints_rank(const struct endpoints *points, unsigned index, uint64_t position);

/*
 * Returns the first endpoint of list `index` at or after `position`; there must be one.  `rank` is
 * what endpoints_rank returns for `position`.
 */
uint64_t endpoints_select(
    const struct endpoints *points, unsigned index, uint64_t rank, uint64_t position);

/* unary.c */

struct unary_stretch {
	uint64_t start, end;
};

/* An all-zero struct may be freed. */
struct unary_index {
	struct unary_stretch *stretches; /* and after them one beyond every range */
	size_t count, capacity;
	size_t *first_in_block; /* the first stretch that ends after the block's start */
	struct range_min longest;
};

/* Fills an all-zero `index` from `text`.  Returns 0 or -1. */
int unary_build(struct unary_index *index, const struct text *text);

/* Frees what `index` holds. */
void unary_free(struct unary_index *index);

/* Returns the most letters in a row within positions [start, end), in constant time. */
uint64_t unary_longest(const struct unary_index *index, uint64_t start, uint64_t end);

struct isaw {
	struct text text;
	unsigned orders;               /* the text holds every word of up to this many letters */
	struct endpoints starts, ends; /* the first and last positions of the minimal fragments */

	/*
	 * At j - 1, the rank of the word of j letters whose last occurrence comes first.  At
	 * `orders`, that of a word which does not occur.
	 */
	uint64_t final_words[ORDER_LIMIT];

	struct unary_index unary; /* in place of all these, for an alphabet of one letter */
	struct rank_set seen;     /* for isaw_query_all */
	bool warned;
};

/* Returns the column of `block` in `points`: for each order, the rank of its first position. */
static inline const uint64_t *
endpoints_column(const struct endpoints *points, uint64_t block)
{
	return (const uint64_t *)points->columns.data + block * points->orders;
}

#endif
