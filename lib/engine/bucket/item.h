/* Items. */
#ifndef ENGINE_BUCKET_ITEM_H
#define ENGINE_BUCKET_ITEM_H

#include "seq/text.h"

/*
 * An item is a suffix as one number.  From the highest bits down it holds its key, the next letters
 * after those that its range shares, with zeros past a break; its room, how many of those are real;
 * its left letter; and its position.  So sorting items sorts suffixes, and then their left letters.
 */

enum { KEY_LETTERS_MAX = 15 };

struct item_format {
	unsigned bits; /* of a letter */
	unsigned key_letters;
	unsigned room_shift, left_shift;
	unsigned room_mask, left_mask;
	unsigned no_letter; /* the left letter after a break, and the right letter before one */
};

ALWAYS_INLINE uint64_t
item_position(const struct item_format *format, uint64_t item)
{
	return item & low_bits(format->left_shift);
}

ALWAYS_INLINE unsigned
item_left(const struct item_format *format, uint64_t item)
{
	return (unsigned)(item >> format->left_shift) & format->left_mask;
}

ALWAYS_INLINE unsigned
item_room(const struct item_format *format, uint64_t item)
{
	return (unsigned)(item >> format->room_shift) & format->room_mask;
}

ALWAYS_INLINE bool
items_tie(const struct item_format *format, uint64_t a, uint64_t b)
{
	return (a ^ b) >> format->room_shift == 0;
}

/* How many letters of its key an item shares with the next, which does not tie with it. */
ALWAYS_INLINE int
items_lcp(const struct item_format *format, uint64_t item, uint64_t next)
{
	return (int)min_u64(leading_zeros(item ^ next) / format->bits, item_room(format, item));
}

/* The key and room of an item, from a window and the number of letters before a break. */
ALWAYS_INLINE uint64_t
item_key(const struct item_format *format, uint64_t window, unsigned room)
{
	uint64_t real = min_u64(room, format->key_letters);

	return (window & high_bits((unsigned)real * format->bits)) | real << format->room_shift;
}

/* The same suffix, with the key that starts `depth` letters in. */
ALWAYS_INLINE uint64_t
item_at_depth(
    const struct item_format *format, const struct text *text, uint64_t item, uint64_t depth)
{
	uint64_t from = item_position(format, item) + depth;

	return item_key(format, text_window(text, from), text_room(text, from)) |
	    (item & low_bits(format->room_shift));
}

/* With `far`, for the next 200 letters or so. */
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

/* The suffix at a position above 0. */
ALWAYS_INLINE uint64_t
item_make(
    const struct item_format *format, const struct text *text, uint64_t position, uint64_t depth)
{
	uint64_t left =
	    text_is_break(text, position - 1) ? format->no_letter : text_code(text, position - 1);

	return item_at_depth(format, text, left << format->left_shift | position, depth);
}

/* The suffixes that start with one word, of `depth` letters. */
struct suffix_range {
	uint64_t *items;
	size_t count;
	uint64_t depth;
};

/* The end of the run of items that tie with the one at `start`. */
ALWAYS_INLINE size_t
end_of_tie(const struct item_format *format, struct suffix_range range, size_t start)
{
	size_t end = start + 1;

	while (end < range.count && items_tie(format, range.items[start], range.items[end]))
		end++;
	return end;
}

#endif
