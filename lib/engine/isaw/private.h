/* What the files of the ISAW engine share. */
#ifndef ENGINE_ISAW_PRIVATE_H
#define ENGINE_ISAW_PRIVATE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/memory.h"
#include "engine/isaw/isaw.h"
#include "io/stream.h"
#include "seq/text.h"

/*
 * ranks.c: The words of one length in a range of a text, each as its rank among all words of that
 * length: the paper's RNK array, a batch at a time.  On both strands a word and its reverse
 * complement share the smaller of their ranks.
 */

enum { RANK_BATCH = 1024 };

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

/*
 * endpoints.c: The paper's SP or EP bit vectors, of all orders together: a set of marked positions
 * for each.  A mark is kept as its offset in a block of positions.  Each block has a column that
 * holds the rank of its first position in every order, so that one comparison of columns serves all
 * the orders.
 */

enum { BLOCK_SIZE = 256 };

/* The endpoints of one order. */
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
	struct pages columns;                    /* for each block, and one more */
	struct pages next_blocks;                /* likewise; see endpoints_enable_select */
};

/* Empty sets over the positions 0 to `size`. */
int endpoints_init(struct endpoints *points, unsigned orders, uint64_t size);
void endpoints_free(struct endpoints *points);

/* Adds positions, given in descending order, that lie above those added before. */
int endpoints_add(struct endpoint_list *list, const uint64_t *descending, size_t count);

/* Builds the columns, once everything has been added or read. */
int endpoints_finish(struct endpoints *points);
int endpoints_enable_select(struct endpoints *points);

int endpoints_write(struct stream_writer *writer, const struct endpoints *points);
int endpoints_read(struct stream_reader *reader, struct endpoints *points);

/* In how many orders `b` has more endpoints below its block than `a` has below its own. */
unsigned endpoints_compare(
    const struct endpoints *a, uint64_t a_block, const struct endpoints *b, uint64_t b_block);

/* The number of endpoints of list `index` below a position. */
uint64_t endpoints_rank(const struct endpoints *points, unsigned index, uint64_t position);

/* The place of mark number `rank`, which exists and is endpoints_rank of `position`. */
uint64_t endpoints_select(
    const struct endpoints *points, unsigned index, uint64_t rank, uint64_t position);

/*
 * unary.c: Ranges of a text over one letter.  The paper leaves this case out, since the answer's
 * length has no logarithmic bound: it is one more than the longest stretch of letters in the range.
 */

struct unary_stretch {
	uint64_t start, end;
};

/* An all-zero struct may be freed. */
struct unary_index {
	struct unary_stretch *stretches; /* and after them one beyond every range */
	size_t count, capacity;
	size_t *first_in_block; /* the first stretch that ends after the block's start */
	size_t groups;
	uint64_t *longest; /* at k * groups + g: the longest in the 2^k groups from g on */
};

int unary_build(struct unary_index *index, const struct text *text);
void unary_free(struct unary_index *index);

/* The most letters in a row within positions [start, end), in constant time. */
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

#endif
