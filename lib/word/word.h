/* A word that was read from a word stream or a word list. */
#ifndef WORD_WORD_H
#define WORD_WORD_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/bits.h"
#include "base/buffer.h"

enum { WORD_PADDING = 8 };

/* The letters are packed as in a word stream, and WORD_PADDING more bytes may be read. */
struct word {
	uint64_t length;
	const uint8_t *letters;
	const char *note; /* NULL for none */
};

/* The start of a group if `group`, its name, is set; else a word. */
struct entry {
	const char *group;
	struct word word;
};

/* The bytes that hold this many letters. */
ALWAYS_INLINE size_t
word_size(uint64_t length, unsigned bits)
{
	return (length * bits + 7) / 8;
}

/* The first 64 bits of the letters, with zeros after the word's end. */
ALWAYS_INLINE uint64_t
word_head(const struct word *word, unsigned bits)
{
	uint64_t head = load_be64(word->letters);

	return word->length * bits < 64 ? head & high_bits((unsigned)word->length * bits) : head;
}

ALWAYS_INLINE unsigned
word_code(const struct word *word, unsigned bits, uint64_t index)
{
	return (unsigned)(load_be64(word->letters + index * bits / 8) << index * bits % 8 >>
	    (64 - bits));
}

/* Sets the length and letters of `word`, which then lies in `store`. */
int word_pack(
    struct word *word, struct buffer *store, unsigned bits, const uint8_t *codes, uint64_t length);

/* Replaces the contents of `codes` with the letters' codes. */
int word_unpack(const struct word *word, unsigned bits, struct buffer *codes);

/* Orders by length, then letters, then note; no note comes first. */
int word_compare(const struct word *a, const struct word *b, unsigned bits);

#endif
