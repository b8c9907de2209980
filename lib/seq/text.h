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

/* Makes `text` one of no records and no alphabet.  Returns 0 or -1; it may be freed either way. */
int text_init(struct text *text);

/* Frees all that `text` holds. */
void text_free(struct text *text);

/* Empties `text`, and keeps its alphabet and its memory. */
void text_clear(struct text *text);

/* Empties `text`, and gives it the alphabet and strands of `model`.  Returns 0 or -1. */
int text_clear_like(struct text *text, const struct text *model);

/* Makes the initialised `text` a copy of `from`.  Returns 0 or -1. */
int text_copy(struct text *text, const struct text *from);

/*
 * Gives `text` its `alphabet`, before the first letter.  An open alphabet takes 8 bits a letter
 * until text_close_alphabet, or 24 if it grows wide.  Returns 0 or -1.
 */
int text_set_alphabet(struct text *text, const struct alphabet *alphabet);

/* Appends `letter` to `text`, whose open alphabet gains it if new.  Returns its code, or -1. */
int text_append_letter(struct text *text, struct letter letter);

/* Appends the letter that has `code` to `text`.  Returns 0 or -1. */
int text_append_code(struct text *text, unsigned code);

/* Sorts `text`'s alphabet, if it was growing, and repacks the letters.  Returns 0 or -1. */
int text_close_alphabet(struct text *text);

/* Makes room in `text` for `extra` more positions, as appending does.  Returns 0 or -1. */
int text_reserve(struct text *text, uint64_t extra);

/* Starts the part of `text` that comes from the file `name`.  Returns 0 or -1. */
int text_begin_part(struct text *text, const char *name);

/* Opens a record in `text`; the arguments are those of layout_add_record.  Returns 0 or -1. */
int text_begin_record(struct text *text, const char *name, size_t name_length, uint64_t origin);

/* Ends the open record of `text` with a break.  Returns 0 or -1. */
int text_end_record(struct text *text);

/* Appends an array of `count` `codes` to `text`.  Returns 0 or -1. */
int text_append_codes(struct text *text, const uint8_t *codes, size_t count);

/* Appends `count` breaks to `text`, such as for a run of N.  Returns 0 or -1. */
int text_append_breaks(struct text *text, uint64_t count);

/*
 * Appends to `text` the `count` letters from number `first` of `packed`, which is packed as a text
 * is and has 8 readable bytes after its end.  Returns 0 or -1.
 */
int text_append_packed(struct text *text, const uint8_t *packed, uint64_t first, uint64_t count);

/* Appends `count` positions from `start` of `from`, which has `text`'s codes.  Returns 0 or -1. */
int text_append_range(struct text *text, const struct text *from, uint64_t start, uint64_t count);

/*
 * Appends all of `from`, which has the codes of `text`.  The last records of both are open, and the
 * first of `from` continues that of `text`.  Returns 0 or -1.
 */
int text_append_text(struct text *text, const struct text *from);

/*
 * For streaming: empties `text` but for the name of its last part and the last `keep` symbols of
 * its open record, whose origin moves accordingly.  Returns 0 or -1.
 */
int text_drop(struct text *text, uint64_t keep);

/* Does the work for a `text` that is the record `name`.  Returns 0 or -1. */
typedef int text_function(void *context, struct text *text, const char *name);

/* Calls `function` for each record of `text`, copied to a text of its own.  Returns 0 or -1. */
int text_each_record(const struct text *text, text_function *function, void *context);

/* Replaces each record x of `text` by xx, which has the circle's words.  Returns 0 or -1. */
int text_make_circular(struct text *text);

/* Returns `text`'s first break from `position` on, on either strand; or `limit` if sooner. */
uint64_t text_next_break(const struct text *text, uint64_t position, uint64_t limit);

/* Returns `text`'s first letter from `position` on, on either strand; or `limit` if sooner. */
uint64_t text_next_letter(const struct text *text, uint64_t position, uint64_t limit);

/* Writes into `codes` the `count` letters of `text` from `position`, on either strand. */
void text_unpack(const struct text *text, uint64_t position, uint64_t count, uint8_t *codes);

/* Returns the number of positions in `text`, on all its strands. */
ALWAYS_INLINE uint64_t
text_span(const struct text *text)
{
	return text->layout.size << text->both_strands;
}

/* Returns the reverse complement of the 32 two-bit letters in `x`. */
ALWAYS_INLINE uint64_t
reverse_complement(uint64_t x)
{
	const uint64_t nibbles = UINT64_C(0x0f0f0f0f0f0f0f0f), pairs = UINT64_C(0x3333333333333333);

	x = __builtin_bswap64(~x);
	x = (x >> 4 & nibbles) | (x & nibbles) << 4;
	return (x >> 2 & pairs) | (x & pairs) << 2;
}

/* Returns a window: the bits of `packed` from number `bit` on, at least TEXT_WINDOW_BITS. */
ALWAYS_INLINE uint64_t
packed_window(const uint8_t *packed, uint64_t bit)
{
	return load_be64(packed + bit / 8) << bit % 8;
}

/* Returns all 64 bits of `packed` from number `bit` on. */
ALWAYS_INLINE uint64_t
packed_window_whole(const uint8_t *packed, uint64_t bit)
{
	return packed_window(packed, bit) | (uint64_t)packed[bit / 8 + 8] >> (8 - bit % 8);
}

/* Returns a window on the letters of `text` from `position`, in which breaks show as code 0. */
ALWAYS_INLINE uint64_t
text_window(const struct text *text, uint64_t position)
{
	if (position < text->layout.size)
		return packed_window(text->letters, position * text->bits);
	uint64_t last = 2 * text->layout.size - 1 - position;

	return reverse_complement(load_be64(text->letters + last / 4 - 7)) << 2 * (3 - last % 4);
}

/* Returns the code at `position` of `text`, on either strand. */
ALWAYS_INLINE unsigned
text_code(const struct text *text, uint64_t position)
{
	return (unsigned)(text_window(text, position) >> (64 - text->bits));
}

/* Returns the position on `text`'s forward strand that `position`, on either strand, lies over. */
ALWAYS_INLINE uint64_t
text_forward(const struct text *text, uint64_t position)
{
	return min_u64(position, 2 * text->layout.size - 1 - position);
}

/* Returns false only if `text` has no break within TEXT_ROOM_MAX of the position `forward`. */
ALWAYS_INLINE bool
text_near_break(const struct text *text, uint64_t forward)
{
	return bit_get(text->break_zones, forward / TEXT_ZONE);
}

/* Returns how many letters `text` has from `position` to the next break, up to TEXT_ROOM_MAX. */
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

/* Returns whether `position`, on either strand of `text`, is a break. */
ALWAYS_INLINE bool
text_is_break(const struct text *text, uint64_t position)
{
	uint64_t at = text_forward(text, position);

	return text_near_break(text, at) && text->breaks[at / 8] >> at % 8 & 1;
}

#endif
