/*
 * Keys that bring near words together.  Two words of one length are near if they differ at D places
 * or fewer.  Cut them into D + s blocks: then at least s blocks are equal.  A key mask is one
 * choice of s blocks, and a word's key is a hash of its letters in them.  So near words have the
 * same key under at least one of the masks, and no match is lost by comparing only words with equal
 * keys.
 */
#ifndef NEAR_KEYS_H
#define NEAR_KEYS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "seq/text.h"

/* The greatest D and s, and the most keys that one call of keys_of_text makes. */
enum { NEAR_MISMATCHES_MAX = 1000000, KEY_BLOCKS_MAX = 8, KEYS_AT_ONCE = 256 };

struct key_scheme {
	unsigned bits; /* of a letter */
	uint64_t length, mismatches;
	unsigned blocks; /* s, the number chosen; with 0, one mask makes all keys equal */
};

struct key_mask {
	uint64_t chosen[KEY_BLOCKS_MAX]; /* the numbers of its blocks, ascending */
	unsigned part_count;
	struct {
		uint64_t offset, bits; /* a letter of the word; and a mask on its strand_window */
	} parts[KEY_BLOCKS_MAX];
};

/* The costs of a search, in nanoseconds, and its limit. */
struct key_costs {
	double each_mask; /* whatever the keys are */
	double all_pairs; /* of comparing every pair of words; longer keys leave less of it */
	double masks_max; /* memory has room for no more masks than this */
};

/*
 * Sets the `blocks` of `scheme` to make a search with these `costs` quickest, for an alphabet of
 * `letters` letters.  Returns the seconds that it is expected to take on one thread.
 */
double key_scheme_choose(struct key_scheme *scheme, unsigned letters, struct key_costs costs);

/* Warns if `seconds` are a day or more for `work`, such as "this".  Returns whether it did. */
bool warn_of_days(double seconds, const char *work);

/* Sets `mask` to the first one of `scheme`. */
void key_mask_first(const struct key_scheme *scheme, struct key_mask *mask);

/* Moves `mask` on to the next one of `scheme`.  Returns false if it was the last. */
bool key_mask_next(const struct key_scheme *scheme, struct key_mask *mask);

/* One strand of a text.  Positions on it count from its own start. */
struct strand {
	const struct text *text;
	bool reverse;
};

/* Returns a window: the 64 bits of `strand` from `position` on.  Breaks do not show in it. */
ALWAYS_INLINE uint64_t
strand_window(struct strand strand, uint64_t position)
{
	const struct text *text = strand.text;

	if (!strand.reverse)
		return packed_window_whole(text->letters, position * text->bits);
	return reverse_complement(
	    packed_window_whole(text->letters - 32, 2 * (text->layout.size + 96 - position)));
}

#define KEY_FACTOR UINT64_C(0x9e3779b97f4a7c15)

/* Returns `key`, extended by the masked window `part`.  A key starts as 0; use its highest bits. */
ALWAYS_INLINE uint64_t
key_extend(uint64_t key, uint64_t part)
{
	part += key;
	return (part ^ part >> 32) * KEY_FACTOR;
}

/*
 * Fills `keys`, which has room for KEYS_AT_ONCE, with those under `mask` of the `count` words of
 * `strand` from `position` on.  The text's letters have 8 bits at most.
 */
void keys_of_text(const struct key_mask *mask, struct strand strand, uint64_t position,
    size_t count, uint64_t *keys);

/*
 * Lists in `kept` the indexes of those of the `count` `keys` whose highest `bits` bits are set in
 * the bitmap `filter`, and returns their number.
 */
ALWAYS_INLINE size_t
keys_in_filter(
    const uint64_t *keys, size_t count, const uint64_t *filter, unsigned bits, uint8_t *kept)
{
	size_t kept_count = 0;

	/* No store's address depends on the filter, so many of its cells are fetched at once. */
	for (size_t first = 0; first < count; first += 64) {
		uint64_t passed = 0;

		for (size_t i = min_u64(first + 64, count); i-- > first;)
			passed = 2 * passed + bit_get(filter, keys[i] >> (64 - bits));
		for (; passed; passed &= passed - 1)
			kept[kept_count++] = (uint8_t)(first + trailing_zeros(passed));
	}
	return kept_count;
}

#endif
