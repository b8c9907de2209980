/*
 * An FM-index with LCPs: the lengths of the prefixes that neighbouring rows share.  Its rows are
 * the sorted suffixes of seq/suffix_order.h, and a word that occurs is the range of the rows that
 * start with it.  The letters before the suffixes, which are the Burrows-Wheeler transform, turn a
 * word's range into that of the word with one more letter in front.  The LCPs turn it into the
 * range of a shorter prefix of the word.
 */
#ifndef MATCH_FM_INDEX_H
#define MATCH_FM_INDEX_H

#include <stdbool.h>
#include <stdint.h>

#include "base/bits.h"
#include "base/memory.h"
#include "seq/suffix_order.h"

enum {
	FM_SUPERBLOCK_BITS = 16,
	FM_LCP_BLOCK = 128, /* rows whose LCPs have one summary */
	FM_LARGE = 255,     /* a byte for an LCP that is kept whole elsewhere */
	FM_LEVELS_MAX = 8
};

/* The rows from `low` up to, and not including, `high`. */
struct fm_range {
	uint64_t low, high;
};

/* To free it, free its pages. */
struct fm_index {
	unsigned bits, letters; /* of a letter; and the size of the alphabet, at least 4 */
	uint64_t rows, filled;  /* in all, and appended so far */

	/*
	 * A block of 64 rows is `stride` numbers: for each bit of a letter the rows that have it,
	 * then the rows with no letter, then for each letter 16 bits that count it since the
	 * superblock.
	 */
	size_t stride;
	uint64_t *blocks;
	uint64_t *superblocks; /* for each letter: the row that its next occurrence leads to */

	uint8_t *lcp;
	uint64_t *large, large_count;
	uint64_t *large_before; /* for each LCP block */

	/*
	 * Level 0 has each LCP block's least LCP; each further one has the least of blocks below.
	 */
	uint64_t *minima[FM_LEVELS_MAX];

	/* If letters have 2 bits: the range of each word of `table_letters`, by its codes. */
	struct fm_range *table;
	unsigned table_letters;

	struct pages pages, large_pages;
};

/* Returns an index of `rows` over `letters` of `bits` each, which has no memory yet. */
struct fm_index fm_index_shape(unsigned bits, unsigned letters, uint64_t rows);

/* Returns the bytes that `index` takes.  Each large LCP takes 8 more. */
uint64_t fm_index_memory(const struct fm_index *index);

/* Gives `index`, which is only a shape, the memory for its rows.  Returns 0 or -1. */
int fm_index_allocate(struct fm_index *index);

/*
 * Rows travel, and are stored, as segments.  A segment has two 32-bit numbers, of its rows and of
 * its large LCPs; then the first bits + 1 numbers of a block for each 64 rows; a byte for each
 * row's LCP; and 64 bits for each large one.
 */
enum { FM_SEGMENT_HEAD = 8 };

/* Appends `rows` to `to` as a segment.  Returns 0 or -1. */
int fm_segment_encode(
    unsigned bits, unsigned letters, const struct suffix_rows *rows, struct buffer *to);

/* Returns the size of the segment that starts with `head`, or 0 if `index` has no room for it. */
size_t fm_segment_size(const struct fm_index *index, const uint8_t *head);

/* Returns the bytes of large LCPs with which the segment that starts with `head` ends. */
static inline size_t
fm_segment_large_size(const uint8_t *head)
{
	return load_le32(head + 4) * sizeof(uint64_t);
}

/* Adds the rows of `segment`, whose size has been checked, but not its large LCPs. */
void fm_index_append(struct fm_index *index, const uint8_t *segment);

/* Copies `size` bytes of large LCPs from `data` to the end of the index's.  Returns 0 or -1. */
int fm_index_append_large(struct fm_index *index, const uint8_t *data, size_t size);

/*
 * Once all rows are appended, computes the letter counts, LCP minima and table of `index`, on
 * `threads`.  Returns 0 or -1; or 1, with no message, if the rows cannot be those of a text that
 * has `text_letters` letters, as in a damaged file.
 */
int fm_index_finish(struct fm_index *index, uint64_t text_letters, unsigned threads);

/*
 * Takes the `range` of a word of `length` letters (1 or more), and widens it to that of the word's
 * longest prefix that has more rows.  Returns that prefix's length, which may be 0.
 */
uint64_t fm_shorten(const struct fm_index *index, struct fm_range *range, uint64_t length);

/* Returns the entry in the table of `index` for the word at the forward `position` of `text`. */
ALWAYS_INLINE const struct fm_range *
fm_table_entry(const struct fm_index *index, const struct text *text, uint64_t position)
{
	return index->table +
	    (packed_window(text->letters, 2 * position) >> (64 - 2 * index->table_letters));
}

/*
 * Returns the block of `row`.  Pass `two_bits` if the index is known to have them; it is quicker.
 */
ALWAYS_INLINE const uint64_t *
fm_block(const struct fm_index *index, uint64_t row, bool two_bits)
{
	return index->blocks + row / 64 * (two_bits ? 4 : index->stride);
}

/* Returns a mask of the rows in `block` that have `letter` before them. */
ALWAYS_INLINE uint64_t
fm_rows_with(const uint64_t *block, unsigned bits, unsigned letter)
{
	uint64_t rows = ~block[bits];

	for (unsigned bit = 0; bit < bits; bit++)
		rows &= block[bit] ^ ((uint64_t)(letter >> bit & 1) - 1);
	return rows;
}

/* Maps `row`, an end of a word's range, to that end for the word with `letter` in front. */
ALWAYS_INLINE uint64_t
fm_prepend(const struct fm_index *index, uint64_t row, unsigned letter, bool two_bits)
{
	const unsigned bits = two_bits ? 2 : index->bits;
	const uint64_t *block = fm_block(index, row, two_bits);
	uint16_t in_superblock;

	memcpy(&in_superblock, (const uint8_t *)(block + bits + 1) + 2 * letter, 2);
	return index->superblocks[(row >> FM_SUPERBLOCK_BITS) * (two_bits ? 4 : index->letters) +
		   letter] +
	    in_superblock + count_ones(fm_rows_with(block, bits, letter) & low_bits(row % 64));
}

#endif
