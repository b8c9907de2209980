/* How letters are printed: as UTF-8, or as \xNN where they would break a line or a table. */
#ifndef SEQ_SPELLING_H
#define SEQ_SPELLING_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/types.h>

#include "base/buffer.h"
#include "base/escape.h"
#include "seq/alphabet.h"

struct spelling {
	unsigned bits;
	bool spaced; /* the letters are tokens, with a space between each two */
	const struct dictionary
	    *dictionary; /* for those and wide alphabets; else the tables serve */
	bool single;     /* every letter is one byte */
	bool few;        /* and there are at most 16, which `first_bytes` holds */
	uint8_t first_bytes[16];
	uint8_t sizes[NARROW_LETTERS];
	uint8_t bytes[NARROW_LETTERS][ESCAPE_SIZE];
};

/* Fills `spelling` for `alphabet`, which must outlive it and not change. */
void spelling_init(struct spelling *spelling, const struct alphabet *alphabet);

/* Appends `count` `codes` to `to`, spelled as in the middle of a word.  Returns 0 or -1. */
int spelling_append(
    struct buffer *to, const struct spelling *spelling, const uint8_t *codes, size_t count);

/* As spelling_append, after earlier letters of the word: tokens get a space first. */
int spelling_append_more(
    struct buffer *to, const struct spelling *spelling, const uint8_t *codes, size_t count);

/* As spelling_append, for a word: escapes a first >, and by `rule` the start of a formula. */
int spelling_append_word(struct buffer *to, const struct spelling *spelling, const uint8_t *codes,
    size_t count, enum escape_rule rule);

/* Appends to `to` the letter of `code`, and ^`count` unless that is 1.  Returns 0 or -1. */
int spelling_append_run(
    struct buffer *to, const struct spelling *spelling, unsigned code, uint64_t count);

/*
 * Reads back one printed `symbol` of this `kind` of alphabet from the `size` bytes at `from`: \xNN,
 * a UTF-8 character or, for bytes, a byte.  Returns its size, or 0 if it is malformed.
 */
size_t spelling_parse(const uint8_t *from, size_t size, enum alphabet_kind kind, uint32_t *symbol);

/*
 * Replaces `token` by the printed one that starts the `size` bytes at `from`, and ends at a blank
 * or at `stop`.  Returns the number of bytes used, or -1.
 */
ssize_t spelling_parse_token(const uint8_t *from, size_t size, uint8_t stop, struct buffer *token);

#endif
