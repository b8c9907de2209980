/* Finding the few positions of a two-bit text whose next four letters are in a set. */
#ifndef ENGINE_BUCKET_SELECT_H
#define ENGINE_BUCKET_SELECT_H

#include <stddef.h>
#include <stdint.h>

enum {
	SELECT_LETTERS = 4,
	SELECT_STEP = 128, /* a block starts at a multiple of this, and is a multiple long */
	SELECT_SLACK = 64  /* offsets that may be written past the last */
};

/* Bit w % 8 of byte w / 8 stands for the word w. */
struct quad_set {
	uint8_t bytes[32];
};

/* Writes the offsets of such positions in a block, and returns their number.  At the AVX-512 level
 * they ascend. */
size_t select_positions(
    const uint8_t *block, size_t positions, const struct quad_set *set, uint16_t *offsets);

#endif
