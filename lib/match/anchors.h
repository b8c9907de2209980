/*
 * A read mostly equals the genome.  A table of sampled words, the anchors, suggests where it lies,
 * and a comparison of 32 bases at a time then shows which stretches the genome has, so that the
 * index need only be searched around the differences.  The table is a hint: a wrong or a missing
 * anchor costs time, and changes no result.
 */
#ifndef MATCH_ANCHORS_H
#define MATCH_ANCHORS_H

#include <stdatomic.h>
#include <stdint.h>

#include "seq/text.h"

/* An all-zero struct has no anchors.  Free `slot_pages`. */
struct anchors {
	const struct text *text; /* of DNA */
	_Atomic uint64_t *slots;
	uint64_t slot_count;
	struct pages slot_pages;
};

/* Returns the bytes that the table takes for a text of `size` positions. */
uint64_t anchors_memory(uint64_t size);

/* Enters the anchors of `text`, which must outlive them.  Returns 0 or -1. */
int anchors_build(struct anchors *anchors, const struct text *text, unsigned threads);

/*
 * Marks positions of a target as agreed, in such a way that each run of agreed positions spells a
 * word of the anchors' text.  A cell covers CELL_BASES positions with two bits each, like packed
 * bases; both bits are set for an agreed position.
 */
enum { CELL_BASES = 32 };

struct agreement {
	uint64_t *cells; /* enough for the whole batch, and all 0 at first */
	uint64_t first;  /* the first cell's position, a multiple of CELL_BASES */
};

/*
 * Fills `agreement` for the positions of `target` from `start` up to `end`.  Calls that share no
 * cell may run at once.
 */
void anchors_compare(const struct anchors *anchors, const struct text *target, uint64_t start,
    uint64_t end, struct agreement agreement);

/* Returns max(`limit`, the start of the agreed run that ends at `end`). */
ALWAYS_INLINE uint64_t
agreed_run_start(struct agreement agreement, uint64_t end, uint64_t limit)
{
	while (end > limit) {
		const unsigned before = (end - 1) % CELL_BASES + 1;
		const uint64_t differing =
		    ~agreement.cells[(end - 1 - agreement.first) / CELL_BASES] >> (64 - 2 * before);

		if (differing)
			return max_u64(end - trailing_zeros(differing) / 2, limit);
		end -= before;
	}
	return limit;
}

/* Returns min(`limit`, the end of the agreed run that starts at `start`). */
ALWAYS_INLINE uint64_t
agreed_run_end(struct agreement agreement, uint64_t start, uint64_t limit)
{
	while (start < limit) {
		const unsigned before = start % CELL_BASES;
		const uint64_t differing = ~agreement.cells[(start - agreement.first) / CELL_BASES]
		    << 2 * before;

		if (differing)
			return min_u64(start + leading_zeros(differing) / 2, limit);
		start += CELL_BASES - before;
	}
	return limit;
}

#endif
