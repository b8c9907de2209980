/* Cuts a range of a text into pieces for threads, and each piece into slices without a break. */
#ifndef SEQ_SLICES_H
#define SEQ_SLICES_H

#include <stddef.h>
#include <stdint.h>

#include "seq/text.h"

/* The forward positions from `start` to `end`, as the starts of words of up to `reach` letters. */
struct pieces {
	const struct text *text;
	uint64_t start, end, reach;
	uint64_t size; /* of each piece but the last */
	size_t count;
};

/* Words start from `start` to `end`, and end by `limit`: the next break, unless that is far. */
struct slice {
	const struct text *text;
	uint64_t start, end, limit;
	size_t piece;
	unsigned thread;
};

/* Does the work for one `slice`.  Returns 0 or -1. */
typedef int slice_function(void *context, const struct slice *slice);

/* Returns `text` from `start` to `end`, cut for `threads`, for words of up to `reach` letters. */
struct pieces pieces_of(
    const struct text *text, uint64_t start, uint64_t end, uint64_t reach, unsigned threads);

/* Calls `function` for the slices of one `piece` in order, as `thread`.  Returns 0 or -1. */
int pieces_visit(const struct pieces *pieces, size_t piece, unsigned thread,
    slice_function *function, void *context);

/* Calls `function` for the slices of all `pieces`, on `threads`.  Returns 0 or -1. */
int pieces_run(
    const struct pieces *pieces, unsigned threads, slice_function *function, void *context);

/* Returns the position before which `slice`'s words of `length`, at most the reach, start. */
static inline uint64_t
slice_starts_end(const struct slice *slice, uint64_t length)
{
	if (slice->limit - slice->start < length)
		return slice->start;
	return min_u64(slice->end, slice->limit - length + 1);
}

#endif
