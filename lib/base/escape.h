/* Keeping users' text plain text in our output, by writing awkward bytes as \xNN. */
#ifndef BASE_ESCAPE_H
#define BASE_ESCAPE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/buffer.h"

enum { ESCAPE_SIZE = 4, UTF8_MAX = 4 };

enum escape_rule {
	ESCAPE_NAME, /* control bytes only, so that a name still matches its genome's */
	ESCAPE_CELL  /* also a first byte that a spreadsheet takes for a formula or a quote */
};

/* Writes `byte` as \xNN into `to`. */
void escape_byte(uint8_t byte, uint8_t to[ESCAPE_SIZE]);

/* Returns whether a spreadsheet takes a cell that starts with `byte` for a formula or a quote. */
bool escape_starts_formula(uint8_t byte);

/* Appends `string` to `to`, escaping the bytes that `rule` names.  Returns 0 or -1. */
int escape_append(struct buffer *to, const char *string, enum escape_rule rule);

/* Returns whether `symbol` is a Unicode character, and no surrogate. */
bool utf8_can_encode(uint64_t symbol);

/* Writes the character `symbol` into `to`.  Returns its size in bytes. */
size_t utf8_encode(uint32_t symbol, uint8_t to[UTF8_MAX]);

/* Reads `symbol` from the `size` bytes at `from`.  Returns its size, or 0 if it is malformed. */
size_t utf8_decode(const uint8_t *from, size_t size, uint32_t *symbol);

#endif
