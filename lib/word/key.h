/*
 * A short word as one number: its length in the highest bits, then its letters, then zeros.  So
 * keys sort as words do, by length and then alphabetically.
 */
#ifndef WORD_KEY_H
#define WORD_KEY_H

#include <stdint.h>

#include "base/bits.h"
#include "seq/text.h"

enum { KEY_LENGTH_BITS = 6, KEY_LETTER_BITS = 56 };

/* Returns the key of `length` `letters`, which fill at most the top KEY_LETTER_BITS, over zeros. */
ALWAYS_INLINE uint64_t
key_make(uint64_t letters, uint64_t length)
{
	return length << (64 - KEY_LENGTH_BITS) | letters >> KEY_LENGTH_BITS;
}

/* Returns the length of `key`'s word. */
ALWAYS_INLINE unsigned
key_length(uint64_t key)
{
	return (unsigned)(key >> (64 - KEY_LENGTH_BITS));
}

/* Returns the letters of `key`'s word, in the highest bits. */
ALWAYS_INLINE uint64_t
key_letters(uint64_t key)
{
	return key << KEY_LENGTH_BITS;
}

/* Returns the key of the reverse complement of `key`'s word, which is DNA or RNA. */
ALWAYS_INLINE uint64_t
key_reverse_complement(uint64_t key)
{
	unsigned length = key_length(key);

	return key_make(reverse_complement(key_letters(key)) << (64 - 2 * length), length);
}

#endif
