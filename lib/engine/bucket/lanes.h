/*
 * Absent and unique words of a sorted group, without a branch or a stack.
 *
 * Take a suffix, and the longest prefix u that it shares with a suffix whose left letter is a.  If
 * b is its next letter, then au and ub occur, and aub occurs only if a is its own left letter.  So
 * for any other a, aub is a minimal absent word; and for its own, aub is a minimal unique substring
 * provided that ub repeats.  Those longest prefixes come from one sweep in each direction.  A
 * number holds one for each of several letters, in unary, so that AND is minimum and OR maximum:
 * bit d of a letter's lane means that at least d letters of the key are shared.
 */
#ifndef ENGINE_BUCKET_LANES_H
#define ENGINE_BUCKET_LANES_H

#include <stdbool.h>
#include <stdint.h>

#include "engine/bucket/job.h"
#include "word/emitter.h"

struct lanes {
	unsigned bits;                       /* of a letter */
	unsigned width, count;               /* of the lanes in a number */
	uint64_t up_to[KEY_LETTERS_MAX + 1]; /* bits 0 to d of each lane */
	uint64_t by_zeros[64];              /* the same, by the leading zero bits of a difference */
	uint64_t own[2 * ALPHABET_MAX + 1]; /* a whole lane at ALPHABET_MAX + its number, else 0 */
	uint8_t lane_of_bit[64];
};

bool lanes_suit(const struct query *query);
void lanes_init(struct lanes *lanes, const struct item_format *format);

/* Reports the words whose u ends within the keys.  `spare` has room for the group's items. */
int lanes_report(const struct lanes *lanes, const struct job *job, struct suffix_group group,
    uint64_t *spare, struct buffer *codes, struct emitter *emitter);

#endif
