/*
 * Finds the words of a sorted range of suffixes without a branch or a stack.
 *
 *  Take a suffix, and the longest prefix u that it shares with a suffix whose left letter is a.  If
 * b is its next letter, then au and ub occur, and aub occurs only if a is its own left letter.  So
 * for any other a, aub is a minimal absent word; and for its own, aub is a minimal unique substring
 * provided that ub repeats.  A sweep finds those prefixes, by a pass in each direction.
 *
 *  A lane is the part of a 64-bit number that belongs to one letter a.  It holds a length in unary,
 * so that AND is minimum and OR maximum: bit d means that at least d letters of the key are shared.
 * A hit is a bit that stands for a word to report.
 */
#ifndef ENGINE_BUCKET_LANES_H
#define ENGINE_BUCKET_LANES_H

#include "base/machine.h"
#include "engine/bucket/item.h"

struct job;
struct worker;

struct lanes {
	unsigned bits, key_letters;          /* of the items */
	unsigned width, count;               /* of the lanes in a number */
	uint64_t up_to[KEY_LETTERS_MAX + 1]; /* bits 0 to d of each lane */
	uint64_t by_zeros[64]; /* the same, by the leading zero bits of a difference */
	uint64_t
	    own[2 * NARROW_LETTERS + 1]; /* a whole lane at NARROW_LETTERS + its number, else 0 */
	uint8_t lane_of_bit[64];
};

/* Returns whether sweeps can answer the query of `job`, whose items and labels are planned. */
bool lanes_suit(const struct job *job);

/* Fills the tables of `lanes` for items of `format`. */
void lanes_init(struct lanes *lanes, const struct item_format *format);

/* Returns the number of key letters that `bit` stands for. */
ALWAYS_INLINE unsigned
lanes_depth(const struct lanes *lanes, unsigned bit)
{
	return bit - lanes->lane_of_bit[bit] * lanes->width;
}

/* Reports the words of the sorted `range` whose u ends within the keys.  Returns 0 or -1. */
int lanes_report(struct worker *worker, struct suffix_range range);

enum sweep_kind {
	SWEEP_ABSENT,
	SWEEP_UNIQUE,
	SWEEP_BISPECIAL, /* aub occurs and u branches on both sides; for up to four letters */
	SWEEP_TEXT       /* absent from one of two four-letter texts; no item starts a fragment */
};

struct sweep {
	const struct lanes *lanes;
	const struct item_format *format;
	struct suffix_range range;
	unsigned first_letter; /* that of lane 0 */
	enum sweep_kind kind;

	/*
	 * For SWEEP_TEXT.  The second text is one range of positions, since the strands meet at its
	 * end.  The sweep finds the second text's words if `of_second`, and else the first's.
	 */
	uint64_t second_start, second_size;
	bool of_second;

	uint64_t wanted; /* the bits whose words are within the length bounds */

	/* By item.  Bit d of lane a means aub, where u is the first range.depth + d letters. */
	uint64_t *hits;
	uint16_t *scratch; /* for SWEEP_BISPECIAL: room for a number for each item */
};

/* Fills in the hits of `sweep`, each word once, and returns their number. */
uint64_t lanes_sweep(const struct sweep *sweep);

#ifdef HAVE_X86_VECTORS
/* As lanes_sweep with AVX2, for four letters in lanes of 16 bits, and no bispecial words. */
TARGET_AVX2 uint64_t sweep_avx2(const struct sweep *sweep);

/* As sweep_avx2, with AVX-512. */
TARGET_AVX512 uint64_t sweep_avx512(const struct sweep *sweep);
#endif

/* Reports the hits of a `sweep` of DNA with their counts or witnesses.  Returns 0 or -1. */
int lanes_report_counts(struct worker *worker, const struct sweep *sweep);

#endif
