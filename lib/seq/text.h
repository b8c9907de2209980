/*
 * The packed text: `bits` bits a position, first position in the highest bits, and a bitmap of the
 * breaks.  A break's code is 0.  The reverse strand is computed, not stored (see layout.h).
 */
#ifndef SEQ_TEXT_H
#define SEQ_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/bits.h"
#include "base/memory.h"
#include "seq/alphabet.h"
#include "seq/codes.h"
#include "seq/layout.h"

enum {
	TEXT_PADDING = 256,     /* zero bytes that may be read before and after both arrays */
	TEXT_WINDOW_BITS = 56,  /* the bits of a window that are sure to be filled */
	TEXT_ROOM_MAX = 56,     /* the farthest that text_room looks */
	TEXT_ZONE = 512,        /* positions that share a bit of `break_zones` */
	TEXT_POSITION_BITS = 40 /* positions on both strands fit this */
};

struct text {
	struct alphabet alphabet;
	unsigned bits;
	bool both_strands;
	bool anonymous; /* the layout lists no records, which saves their memory */
	bool growing;   /* its alphabet is open, and has not been closed */
	bool open;      /* the last record has not ended */
	struct layout layout;
	uint64_t letter_count; /* on one strand */
	uint8_t *letters;
	uint8_t *breaks; /* position p is bit p % 8 of byte p / 8 */

	/*
	 * The zones within TEXT_ROOM_MAX of a break.  It stays in the cache where `breaks` would
	 * not.
	 */
	uint64_t *break_zones;

	uint64_t capacity;
	struct pages letter_pages, break_pages, zone_pages;
};

/* A text of no records and no alphabet.  It may be freed even if this fails. */
int text_init(struct text *text);
void text_free(struct text *text);

/* Both empty a text and keep its memory; the second takes the model's alphabet and strands. */
void text_clear(struct text *text);
int text_clear_like(struct text *text, const struct text *model);

/* Makes an initialised text a copy of another. */
int text_copy(struct text *text, const struct text *from);

/*
 * Before the first letter.  An open alphabet takes 8 bits until text_close_alphabet, or 24 if it
 * grows wide.
 */
int text_set_alphabet(struct text *text, const struct alphabet *alphabet);

/* Appends a letter of an open alphabet, which gains it if need be.  Returns its code, or -1. */
int text_append_letter(struct text *text, struct letter letter);
int text_append_code(struct text *text, unsigned code);

/* Sorts an open alphabet that has stopped growing, and repacks the letters to match. */
int text_close_alphabet(struct text *text);

/* Makes room for this many more positions.  Appending does so too. */
int text_reserve(struct text *text, uint64_t extra);

int text_begin_part(struct text *text, const char *name);
int text_begin_record(struct text *text, const char *name, size_t name_length, uint64_t origin);
int text_end_record(struct text *text);

int text_append_codes(struct text *text, const uint8_t *codes, size_t count);
int text_append_breaks(struct text *text, uint64_t count);

/* Appends letters from number `first` of an array packed like ours, with 8 readable bytes after. */
int text_append_packed(struct text *text, const uint8_t *packed, uint64_t first, uint64_t count);

/* Appends forward positions of a text with the same codes, breaks included. */
int text_append_range(struct text *text, const struct text *from, uint64_t start, uint64_t count);

/*
 * For streaming: forgets all but the last `keep` symbols of the open record, whose origin moves
 * accordingly, and the last part.  With no open record, the text is left empty.
 */
int text_drop(struct text *text, uint64_t keep);

/* Calls the function for each record, as a text of its own. */
typedef int text_function(void *context, struct text *text, const char *name);
int text_each_record(const struct text *text, text_function *function, void *context);

/* Replaces each record x by xx. */
int text_make_circular(struct text *text);

/*
 * The first break, or letter, at or after a position on either strand; `limit` if that is sooner.
 */
uint64_t text_next_break(const struct text *text, uint64_t position, uint64_t limit);
uint64_t text_next_letter(const struct text *text, uint64_t position, uint64_t limit);

/* From either strand. */
void text_unpack(const struct text *text, uint64_t position, uint64_t count, uint8_t *codes);

/* The number of positions, on one strand or both. */
ALWAYS_INLINE uint64_t
text_span(const struct text *text)
{
	return text->layout.size << text->both_strands;
}

/* The reverse complement of 32 two-bit letters. */
ALWAYS_INLINE uint64_t
reverse_complement(uint64_t x)
{
	const uint64_t nibbles = UINT64_C(0x0f0f0f0f0f0f0f0f), pairs = UINT64_C(0x3333333333333333);

	x = __builtin_bswap64(~x);
	x = (x >> 4 & nibbles) | (x & nibbles) << 4;
	return (x >> 2 & pairs) | (x & pairs) << 2;
}

ALWAYS_INLINE uint64_t
packed_window(const uint8_t *packed, uint64_t bit)
{
	return load_be64(packed + bit / 8) << bit % 8;
}

/* The same with all 64 bits filled. */
ALWAYS_INLINE uint64_t
packed_window_whole(const uint8_t *packed, uint64_t bit)
{
	return packed_window(packed, bit) | (uint64_t)packed[bit / 8 + 8] >> (8 - bit % 8);
}

/* The letters from a position on, in the highest TEXT_WINDOW_BITS bits; it sees through breaks. */
ALWAYS_INLINE uint64_t
text_window(const struct text *text, uint64_t position)
{
	if (position < text->layout.size)
		return packed_window(text->letters, position * text->bits);
	uint64_t last = 2 * text->layout.size - 1 - position;

	return reverse_complement(load_be64(text->letters + last / 4 - 7)) << 2 * (3 - last % 4);
}

ALWAYS_INLINE unsigned
text_code(const struct text *text, uint64_t position)
{
	return (unsigned)(text_window(text, position) >> (64 - text->bits));
}

/* The position on the forward strand that a position on either strand lies over. */
ALWAYS_INLINE uint64_t
text_forward(const struct text *text, uint64_t position)
{
	return min_u64(position, 2 * text->layout.size - 1 - position);
}

ALWAYS_INLINE bool
text_near_break(const struct text *text, uint64_t forward)
{
	return bit_get(text->break_zones, forward / TEXT_ZONE);
}

/* How many letters lie between a position and the next break, up to TEXT_ROOM_MAX. */
ALWAYS_INLINE unsigned
text_room(const struct text *text, uint64_t position)
{
	uint64_t at = text_forward(text, position);

	if (!text_near_break(text, at))
		return TEXT_ROOM_MAX;
	if (at == position)
		return trailing_zeros(
		    load_le64(text->breaks + at / 8) >> at % 8 | UINT64_C(1) << TEXT_ROOM_MAX);
	return leading_zeros(load_le64(text->breaks + at / 8 - 7) << (7 - at % 8) |
	    UINT64_C(1) << (63 - TEXT_ROOM_MAX));
}

ALWAYS_INLINE bool
text_is_break(const struct text *text, uint64_t position)
{
	uint64_t at = text_forward(text, position);

	return text_near_break(text, at) && text->breaks[at / 8] >> at % 8 & 1;
}

#endif
