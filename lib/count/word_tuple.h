/*
 * Words as tuples for sorter/tuple_sorter.h, which sort as the words do: by length, and then
 * alphabetically.  If all words have one length they are of kind 0, and are only their letters.
 * Otherwise kind 0 is a key (word/key.h), and kind k is a length and 2^(k - 1) numbers of letters.
 */
#ifndef COUNT_WORD_TUPLE_H
#define COUNT_WORD_TUPLE_H

#include "algo/number_sort.h"
#include "sorter/tuple_sorter.h"
#include "word/key.h"

struct word_shape {
	unsigned bits, per_number; /* of a letter; and the letters in a number */
	uint64_t length;           /* of every word, or 0 */
};

/* Returns the kind of tuple that holds a word of `length` letters. */
ALWAYS_INLINE unsigned
shape_kind(const struct word_shape *shape, uint64_t length)
{
	if (shape->length || length * shape->bits <= KEY_LETTER_BITS)
		return 0;
	return 1 + bit_width(divide_up(length, shape->per_number) - 1);
}

/* Returns how many numbers a word of this `kind` takes. */
ALWAYS_INLINE size_t
shape_width(const struct word_shape *shape, unsigned kind)
{
	if (shape->length)
		return divide_up(shape->length, shape->per_number);
	return kind ? 1 + ((size_t)1 << (kind - 1)) : 1;
}

/* Returns the length of the word in `tuple`. */
ALWAYS_INLINE uint64_t
tuple_length(const struct word_shape *shape, unsigned kind, const uint64_t *tuple)
{
	return shape->length ? shape->length : kind ? tuple[0] : key_length(tuple[0]);
}

/* Returns `count` letters from a forward `position`, in a number's highest bits.  They must fit. */
ALWAYS_INLINE uint64_t
letters_at(const struct text *text, uint64_t position, uint64_t count)
{
	return packed_window_whole(text->letters, position * text->bits) &
	    UINT64_MAX << (64 - count * text->bits) % 64;
}

/* Writes to `tuple` the word of `length` letters at the forward position `start` of `text`. */
ALWAYS_INLINE void
tuple_fill(const struct word_shape *shape, unsigned kind, const struct text *text, uint64_t start,
    uint64_t length, uint64_t *tuple)
{
	const uint64_t *end = tuple + shape_width(shape, kind);

	if (!shape->length && !kind) {
		*tuple = key_make(letters_at(text, start, length), length);
		return;
	}
	if (kind)
		*tuple++ = length;
	for (uint64_t done = 0; tuple < end; done += shape->per_number)
		*tuple++ = done < length
		    ? letters_at(text, start + done, min_u64(length - done, shape->per_number))
		    : 0;
}

/* Writes to `to` the reverse complement of the word of bases in `tuple`. */
ALWAYS_INLINE void
tuple_reverse(const struct word_shape *shape, unsigned kind, const uint64_t *tuple, uint64_t *to)
{
	const uint64_t length = tuple_length(shape, kind, tuple), used = divide_up(length, 32);
	const unsigned padding = (unsigned)(64 * used - 2 * length);
	const uint64_t *end = to + shape_width(shape, kind);

	if (!shape->length && !kind) {
		*to = key_reverse_complement(*tuple);
		return;
	}
	if (kind)
		*to++ = *tuple++;
	for (uint64_t i = used; i-- > 0;)
		*to++ = reverse_complement(tuple[i]) << padding |
		    (i ? reverse_complement(tuple[i - 1]) >> 1 >> (63 - padding) : 0);
	while (to < end)
		*to++ = 0;
}

/* Unpacks the word in `tuple` into `codes` (see seq/codes.h). */
static inline void
tuple_spell(const struct word_shape *shape, unsigned kind, const uint64_t *tuple, uint8_t *codes)
{
	const uint64_t length = tuple_length(shape, kind, tuple), of_key = key_letters(*tuple);
	const uint64_t *letters = shape->length ? tuple : kind ? tuple + 1 : &of_key;

	for (uint64_t done = 0; done < length; done += shape->per_number)
		unpack_letters(*letters++, shape->bits,
		    (unsigned)min_u64(length - done, shape->per_number),
		    codes + codes_size(shape->bits, done));
}

#endif
