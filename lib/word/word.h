/* A word that was read from a word stream or a word list. */
#ifndef WORD_WORD_H
#define WORD_WORD_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/bits.h"
#include "base/buffer.h"

enum { WORD_PADDING = 8 };

/* A letter takes `bits` bits throughout, and the first lies highest, as in a word stream. */
struct word {
	uint64_t length;
	const uint8_t *letters; /* WORD_PADDING more bytes may be read */
	const char *note;       /* what stands beside the word, such as a mask; NULL for none */
	uint64_t count; /* from a reader that was asked for counts: the note's value, or else 1 */
	uint32_t file;  /* the index of the input file that it came from */
};

/* An `entry` of a stream or list is a word or, with no letters, starts the group in its note. */
ALWAYS_INLINE bool
starts_group(const struct word *entry)
{
	return entry->length == 0;
}

/* Returns the bytes that hold `length` letters. */
ALWAYS_INLINE size_t
word_size(uint64_t length, unsigned bits)
{
	return (length * bits + 7) / 8;
}

/* Returns the first 64 bits of the letters of `word`, with zeros after its end. */
ALWAYS_INLINE uint64_t
word_head(const struct word *word, unsigned bits)
{
	uint64_t head = load_be64(word->letters);

	return word->length * bits < 64 ? head & high_bits((unsigned)word->length * bits) : head;
}

/* Returns the code of the letter at `index` in `word`. */
ALWAYS_INLINE unsigned
word_code(const struct word *word, unsigned bits, uint64_t index)
{
	return (unsigned)(load_be64(word->letters + index * bits / 8) << index * bits % 8 >>
	    (64 - bits));
}

/* Packs `length` `codes` into `store`, and makes them the letters of `word`.  Returns 0 or -1. */
int word_pack(
    struct word *word, struct buffer *store, unsigned bits, const uint8_t *codes, uint64_t length);

/* Replaces the contents of `codes` with the codes of the letters of `word`.  Returns 0 or -1. */
int word_unpack(const struct word *word, unsigned bits, struct buffer *codes);

#endif
