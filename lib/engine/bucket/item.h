/*
 * An item is a suffix as one number.  From the highest bits down it holds its key, the next letters
 * after those that its range shares, with zeros past a break; its room, how many of those letters
 * are real; its left letter, which precedes it; and its position.  So sorting items sorts suffixes,
 * and then their left letters.  Items tie if their keys and rooms are equal.
 */
#ifndef ENGINE_BUCKET_ITEM_H
#define ENGINE_BUCKET_ITEM_H

#include "seq/text.h"

enum { KEY_LETTERS_MAX = 15 };

struct item_format {
	unsigned bits; /* of a letter */
	unsigned key_letters;
	unsigned room_shift, left_shift;
	unsigned room_mask, left_mask;
	unsigned no_letter; /* the left letter after a break, and the right letter before one */
};

/* Returns the text position of `item`. */
ALWAYS_INLINE uint64_t
item_position(const struct item_format *format, uint64_t item)
{
	return item & low_bits(format->left_shift);
}

/* Returns the left letter of `item`. */
ALWAYS_INLINE unsigned
item_left(const struct item_format *format, uint64_t item)
{
	return (unsigned)(item >> format->left_shift) & format->left_mask;
}

/* Returns the room of `item`. */
ALWAYS_INLINE unsigned
item_room(const struct item_format *format, uint64_t item)
{
	return (unsigned)(item >> format->room_shift) & format->room_mask;
}

/* Returns whether `a` and `b` tie. */
ALWAYS_INLINE bool
items_tie(const struct item_format *format, uint64_t a, uint64_t b)
{
	return (a ^ b) >> format->room_shift == 0;
}

/* Returns how many key letters `item` shares with `next`, which follows it and does not tie. */
ALWAYS_INLINE int
items_lcp(const struct item_format *format, uint64_t item, uint64_t next)
{
	return (int)min_u64(leading_zeros(item ^ next) / format->bits, item_room(format, item));
}

/* Returns the key and room for a text `window` that has `room` letters before a break. */
ALWAYS_INLINE uint64_t
item_key(const struct item_format *format, uint64_t window, unsigned room)
{
	uint64_t real = min_u64(room, format->key_letters);

	return (window & high_bits((unsigned)real * format->bits)) | real << format->room_shift;
}

/* Returns `item` with the key that starts `depth` letters into its suffix. */
ALWAYS_INLINE uint64_t
item_at_depth(
    const struct item_format *format, const struct text *text, uint64_t item, uint64_t depth)
{
	uint64_t from = item_position(format, item) + depth;

	return item_key(format, text_window(text, from), text_room(text, from)) |
	    (item & low_bits(format->room_shift));
}

/* Prefetches the text `depth` letters into `item`; with `far`, about 200 letters of it. */
ALWAYS_INLINE void
item_prefetch(const struct item_format *format, const struct text *text, uint64_t item,
    uint64_t depth, bool far)
{
	const uint64_t from = item_position(format, item) + depth, at = text_forward(text, from);
	const uint8_t *letters = text->letters + at * text->bits / 8;

	__asm__ volatile(""); /* or GCC may drop a loop that only prefetches */
	__builtin_prefetch(letters);
	if (far)
		__builtin_prefetch(letters + (at == from ? 63 : -63));
	if (text_near_break(text, at))
		__builtin_prefetch(text->breaks + at / 8);
	if (far && text_near_break(text, at))
		__builtin_prefetch(text->breaks + at / 8 + (at == from ? 28 : -28));
}

/* Returns the item of the suffix at `position`, above 0, with the key from `depth` on. */
ALWAYS_INLINE uint64_t
item_make(
    const struct item_format *format, const struct text *text, uint64_t position, uint64_t depth)
{
	uint64_t left =
	    text_is_break(text, position - 1) ? format->no_letter : text_code(text, position - 1);

	return item_at_depth(format, text, left << format->left_shift | position, depth);
}

/* The suffixes that start with one word of `depth` letters. */
struct suffix_range {
	uint64_t *items;
	size_t count;
	uint64_t depth;
};

/* Returns the index after the items of `range` that tie with item `start`. */
ALWAYS_INLINE size_t
end_of_tie(const struct item_format *format, struct suffix_range range, size_t start)
{
	size_t end = start + 1;

	while (end < range.count && items_tie(format, range.items[start], range.items[end]))
		end++;
	return end;
}

#endif
