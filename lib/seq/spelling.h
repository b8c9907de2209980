/* How letters are printed: as UTF-8, or as \xNN where they would break a line or a table. */
#ifndef SEQ_SPELLING_H
#define SEQ_SPELLING_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/buffer.h"
#include "base/escape.h"
#include "seq/alphabet.h"

struct spelling {
	bool single; /* every letter is one byte */
	bool few;    /* and there are at most 16, which `first_bytes` holds */
	uint8_t first_bytes[16];
	uint8_t sizes[ALPHABET_MAX];
	uint8_t bytes[ALPHABET_MAX][ESCAPE_SIZE];
};

void spelling_init(struct spelling *spelling, const struct alphabet *alphabet);

/* Appends letters, as in the middle of a word. */
int spelling_append(
    struct buffer *to, const struct spelling *spelling, const uint8_t *codes, size_t count);

/* Appends a word.  A first > is escaped, and under ESCAPE_CELL the start of a formula too. */
int spelling_append_word(struct buffer *to, const struct spelling *spelling, const uint8_t *codes,
    size_t count, enum escape_rule rule);

/* Appends a run in run notation: the letter, and ^count if that is not 1. */
int spelling_append_run(
    struct buffer *to, const struct spelling *spelling, uint8_t code, uint64_t count);

/*
 * Reads one printed letter back: \xNN, a UTF-8 character or, for bytes, a byte.  Returns its size
 * or 0.
 */
size_t spelling_parse(const uint8_t *from, size_t size, enum alphabet_kind kind, uint32_t *symbol);

#endif
