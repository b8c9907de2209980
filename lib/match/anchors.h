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

/* An all-zero struct has no anchors, and may be freed. */
struct anchors {
	struct text text; /* of DNA */
	_Atomic uint64_t *slots;
	uint64_t slot_count;
	struct pages slot_pages;
};

/* The bytes that the table takes for a text of this size. */
uint64_t anchors_memory(uint64_t size);

/* Once `text` is set. */
int anchors_build(struct anchors *anchors, unsigned threads);
void anchors_free(struct anchors *anchors);

/*
 * Marks on a target's positions, such that the anchors' text has every run of marked letters.  Each
 * number covers CELL_BASES positions with two bits each, like packed bases.
 */
enum { CELL_BASES = 32 };

struct agreement {
	uint64_t *cells; /* all 0 at first */
	uint64_t first;  /* the first number's position, a multiple of CELL_BASES */
};

/* Calls for ranges that share no number may run at once. */
void anchors_compare(const struct anchors *anchors, const struct text *target, uint64_t start,
    uint64_t end, struct agreement agreement);

/* The start of the run of marks that ends at `end`; or `limit`, which is lower, if it is later. */
ALWAYS_INLINE uint64_t
agreed_run_start(struct agreement agreement, uint64_t end, uint64_t limit)
{
	while (end > limit) {
		const unsigned before = (end - 1) % CELL_BASES + 1;
		const uint64_t unmarked =
		    ~agreement.cells[(end - 1 - agreement.first) / CELL_BASES] >> (64 - 2 * before);

		if (unmarked)
			return max_u64(end - trailing_zeros(unmarked) / 2, limit);
		end -= before;
	}
	return limit;
}

#endif
