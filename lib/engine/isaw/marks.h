/*
 * The paper's SP or EP bit vectors, of all orders together: a set of marked positions for each.  A
 * mark is kept as its offset in a block of positions.  Each block has a column that holds the rank
 * of its first position in every order, so that one comparison of columns serves all the orders.
 */
#ifndef ENGINE_ISAW_MARKS_H
#define ENGINE_ISAW_MARKS_H

#include <stdint.h>

#include "base/memory.h"
#include "engine/isaw/ranks.h"
#include "io/stream.h"

enum { BLOCK_SIZE = 256 };

/* The marks of one order. */
struct mark_list {
	uint64_t count;
	struct pages offsets;      /* a byte a mark, and padding */
	struct pages block_counts; /* uint16_t; only until marks_finish */
};

/* An all-zero struct may be freed. */
struct marks {
	unsigned orders;
	uint64_t blocks;
	struct mark_list lists[ORDER_LIMIT]; /* order j is at j - 1, here and in a column */
	struct pages columns;                /* for each block, and one more */
	struct pages next_blocks;            /* likewise; see marks_enable_select */
};

/* Empty sets over the positions 0 to `size`. */
int marks_init(struct marks *marks, unsigned orders, uint64_t size);
void marks_free(struct marks *marks);

/* Adds positions, given in descending order, that lie above those added before. */
int marks_add(struct mark_list *list, const uint64_t *descending, size_t count);

/* Builds the columns, once everything has been added or read. */
int marks_finish(struct marks *marks);
int marks_enable_select(struct marks *marks);

int marks_write(struct stream_writer *writer, const struct marks *marks);
int marks_read(struct stream_reader *reader, struct marks *marks);

/* In how many orders `b` has more marks below its block than `a` has below its own. */
unsigned marks_compare(
    const struct marks *a, uint64_t a_block, const struct marks *b, uint64_t b_block);

/* The number of marks of list `index` below a position. */
uint64_t marks_rank(const struct marks *marks, unsigned index, uint64_t position);

/* The place of mark number `rank`, which exists and is marks_rank of `position`. */
uint64_t marks_select(const struct marks *marks, unsigned index, uint64_t rank, uint64_t position);

/* The second reads what the first fetches. */
void marks_prefetch_columns(const struct marks *marks, uint64_t position);
void marks_prefetch_offsets(const struct marks *marks, unsigned index, uint64_t position);

#endif
