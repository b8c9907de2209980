/* A growing string of bytes.  An all-zero struct is an empty buffer. */
#ifndef BASE_BUFFER_H
#define BASE_BUFFER_H

#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include "base/bits.h"
#include "base/error.h"

enum { VARINT_MAX = 10 };

struct buffer {
	uint8_t *data;
	size_t size, capacity;
};

int buffer_grow(struct buffer *buffer, size_t extra);

/* Makes room for `extra` bytes after the present ones. */
static inline int
buffer_reserve(struct buffer *buffer, size_t extra)
{
	return buffer->data && extra <= buffer->capacity - buffer->size
	    ? 0
	    : buffer_grow(buffer, extra);
}

int buffer_append(struct buffer *buffer, const void *data, size_t size);
int buffer_byte(struct buffer *buffer, uint8_t byte);
int buffer_string(struct buffer *buffer, const char *string);
int buffer_decimal(struct buffer *buffer, uint128 number);
int buffer_varint(struct buffer *buffer, uint64_t number);

/* These leave a NUL after the bytes, not counted in the size. */
int buffer_format(struct buffer *buffer, const char *format, ...) PRINTF_LIKE(2, 3);
int buffer_vformat(struct buffer *buffer, const char *format, va_list arguments) PRINTF_LIKE(2, 0);

void buffer_free(struct buffer *buffer);

/* A growing list of strings, which it does not own.  Release `items` with free(). */
struct string_list {
	const char **items;
	size_t count, capacity;
};

int string_list_add(struct string_list *list, const char *string);

/* Seven bits a byte, lowest first; returns the size, at most VARINT_MAX. */
static inline size_t
varint_encode(uint8_t *to, uint64_t number)
{
	size_t size = 0;

	for (; number >= 0x80; number >>= 7)
		to[size++] = (uint8_t)(number | 0x80);
	to[size++] = (uint8_t)number;
	return size;
}

#endif
