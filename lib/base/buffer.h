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

/* The slow path of buffer_reserve: reallocates `buffer` for `extra` bytes.  Returns 0 or -1. */
int buffer_grow(struct buffer *buffer, size_t extra);

/* Makes room in `buffer` for `extra` bytes after the present ones.  Returns 0 or -1. */
static inline int
buffer_reserve(struct buffer *buffer, size_t extra)
{
	return buffer->data && extra <= buffer->capacity - buffer->size
	    ? 0
	    : buffer_grow(buffer, extra);
}

/* Appends `size` bytes of `data` to `buffer`.  Returns 0 or -1. */
int buffer_append(struct buffer *buffer, const void *data, size_t size);

/* Appends `byte` to `buffer`.  Returns 0 or -1. */
int buffer_byte(struct buffer *buffer, uint8_t byte);

/* Appends `string`, without its NUL, to `buffer`.  Returns 0 or -1. */
int buffer_string(struct buffer *buffer, const char *string);

/* Appends `number` in decimal digits to `buffer`.  Returns 0 or -1. */
int buffer_decimal(struct buffer *buffer, uint128 number);

/* Appends `number` as printf's %.*g does with `digits`, from 1 to 15.  Returns 0 or -1. */
int buffer_real(struct buffer *buffer, double number, int digits);

/* Appends `number` to `buffer` as varint_encode writes it.  Returns 0 or -1. */
int buffer_varint(struct buffer *buffer, uint64_t number);

/* Appends printf's `format` to `buffer`, with a NUL that the size omits.  Returns 0 or -1. */
int buffer_format(struct buffer *buffer, const char *format, ...) PRINTF_LIKE(2, 3);

/* As buffer_format, with the values in `arguments`. */
int buffer_vformat(struct buffer *buffer, const char *format, va_list arguments) PRINTF_LIKE(2, 0);

/* Frees `buffer`'s bytes, and leaves it empty. */
void buffer_free(struct buffer *buffer);

/* A growing list of strings, which it does not own.  Release `items` with free(). */
struct string_list {
	const char **items;
	size_t count, capacity;
};

/* Appends the pointer `string` to `list`.  Returns 0 or -1. */
int string_list_add(struct string_list *list, const char *string);

/* Writes `number` at `to`, 7 bits a byte, lowest first.  Returns the size, up to VARINT_MAX. */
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
