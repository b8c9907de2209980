/*
 * The suffixes of a text's fragments in ascending order, for whatever is built from them.  Each
 * ends at its break, which sorts before every letter; the empty ones count too.
 *
 * The order is exact at every maximal repeat, and no further.  Suffixes that all start with one
 * word and all have the same letter before them, which no fragment's start has, may be left in any
 * order, with that word's length for their LCPs.  This changes nothing in the Burrows-Wheeler
 * transform or in the CDAWG, and it spares sorting through the long repeats of a genome.
 */
#ifndef SEQ_SUFFIX_ORDER_H
#define SEQ_SUFFIX_ORDER_H

#include <stddef.h>
#include <stdint.h>

#include "base/buffer.h"
#include "base/ordered.h"
#include "seq/text.h"

enum { SUFFIX_ROWS_MAX = 1 << 16 };

/*
 * Neighbouring suffixes.  Each is a number: the bits below `left_shift` are its position, and
 * `left_mask` takes from those above the code of the letter before it, or the alphabet's size at
 * the start of a fragment.
 */
struct suffix_rows {
	size_t count; /* from 1 to SUFFIX_ROWS_MAX, unless more must come together */
	const uint64_t *suffixes;
	const uint64_t *lcp; /* the letters that each shares with the suffix before it */
	unsigned left_shift, left_mask;
};

/* The same text is always cut into the same rows, whatever the threads and the memory. */
struct suffix_consumer {
	/* On any thread: appends what it makes of the rows. */
	int (*encode)(
	    void *context, const struct suffix_rows *rows, unsigned thread, struct buffer *to);

	/*
	 * On one thread at a time: gets those bytes in order, and never a part of an append.  NULL
	 * if there are none.
	 */
	ordered_sink *take;

	void *context;
	uint64_t memory; /* that it will come to take, beyond what the process has now */

	/*
	 * Unless 0: the order is exact for this many letters, whatever is before them, and need be
	 * no further.
	 */
	uint64_t depth;

	/*
	 * Unless 0: suffixes that share this many letters come in one call, however many they are.
	 * It is at least 4 for two-bit letters, and else at least 8 bits.  The suffixes may then be
	 * cut into shards, by their first letters.  Those that are shorter may be left out.
	 */
	uint64_t together;
	unsigned shard_index, shard_count;

	/* Suffixes that start with one word and are all on the reverse strand may stay unsorted. */
	bool forward_only;
};

/* Returns where the call of `consumer` that starts at row `first` ends, among `count` rows. */
static inline size_t
suffix_rows_end(
    const struct suffix_consumer *consumer, const uint64_t *lcp, size_t first, size_t count)
{
	size_t end = min_u64(first + SUFFIX_ROWS_MAX, count);

	while (consumer->together && end < count && lcp[end] >= consumer->together)
		end++;
	return end;
}

/* Hands the suffixes of `text` to `consumer`, within the memory budget.  Returns 0 or -1. */
typedef int suffix_orderer(
    const struct text *text, unsigned threads, const struct suffix_consumer *consumer);

/* A suffix_orderer for any alphabet, and under 2^31 positions. */
suffix_orderer order_suffixes_by_array;

#endif
