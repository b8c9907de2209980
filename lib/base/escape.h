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

void escape_byte(uint8_t byte, uint8_t to[ESCAPE_SIZE]);
bool escape_starts_formula(uint8_t byte);
int escape_append(struct buffer *to, const char *string, enum escape_rule rule);

bool utf8_can_encode(uint64_t symbol);
size_t utf8_encode(uint32_t symbol, uint8_t to[UTF8_MAX]);

/* Returns the size of the character at `from`, or 0 if it is malformed or cut short. */
size_t utf8_decode(const uint8_t *from, size_t size, uint32_t *symbol);

#endif
