/* Appending bytes, numbers and formatted text to a growing buffer. */
#include "base/buffer.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/decimal.h"
#include "base/memory.h"

int
buffer_grow(struct buffer *buffer, size_t extra)
{
	if (extra > SIZE_MAX - buffer->size)
		return memory_exhausted();
	return memory_reserve(
	    &buffer->data, &buffer->capacity, max_u64(buffer->size + extra, 1), 1);
}

int
buffer_append(struct buffer *buffer, const void *data, size_t size)
{
	if (buffer_reserve(buffer, size))
		return -1;
	if (size)
		memcpy(buffer->data + buffer->size, data, size);
	buffer->size += size;
	return 0;
}

int
buffer_byte(struct buffer *buffer, uint8_t byte)
{
	if (buffer_reserve(buffer, 1))
		return -1;
	buffer->data[buffer->size++] = byte;
	return 0;
}

int
buffer_string(struct buffer *buffer, const char *string)
{
	return buffer_append(buffer, string, strlen(string));
}

int
buffer_decimal(struct buffer *buffer, uint128 number)
{
	uint8_t last_digits[DECIMAL_ROOM], *end = last_digits + DECIMAL_ROOM, *first = end;

	for (; number > UINT64_MAX; number /= 10)
		*--first = (uint8_t)('0' + number % 10);
	if (buffer_reserve(buffer, DECIMAL_ROOM))
		return -1;
	buffer->size =
	    (size_t)(write_decimal(buffer->data + buffer->size, (uint64_t)number) - buffer->data);
	return first < end ? buffer_append(buffer, first, (size_t)(end - first)) : 0;
}

/*
 * printf is slow, so numbers that need no exponent are scaled here by a power of ten, exactly, and
 * rounded to the nearest or the even.
 */
int
buffer_real(struct buffer *buffer, double number, int digits)
{
	uint64_t least = 1;
	int exponent, decimals = 0;

	for (int i = 1; i < digits; i++)
		least *= 10;
	if (!(number >= 1e-4 && number < (double)least))
		return buffer_format(buffer, "%.*g", digits, number);
	uint128 scaled = (uint64_t)(frexp(number, &exponent) * 0x1p53);
	const int shift = 53 - exponent;

	for (; scaled < (uint128)least << shift; decimals++)
		scaled *= 10;
	uint64_t whole =
	    (uint64_t)((scaled + ((uint128)1 << (shift - 1)) - 1 + (scaled >> shift & 1)) >> shift);
	uint8_t figures[2 * DECIMAL_ROOM], *first = figures + DECIMAL_ROOM;

	for (; decimals > 0 && whole % 10 == 0; decimals--)
		whole /= 10;
	uint8_t *end = write_decimal(first, whole), *point = end - decimals;

	while (first >= point)
		*--first = '0';
	if (buffer_append(buffer, first, (size_t)(point - first)))
		return -1;
	point[-1] = '.';
	return decimals ? buffer_append(buffer, point - 1, (size_t)decimals + 1) : 0;
}

int
buffer_varint(struct buffer *buffer, uint64_t number)
{
	if (buffer_reserve(buffer, VARINT_MAX))
		return -1;
	buffer->size += varint_encode(buffer->data + buffer->size, number);
	return 0;
}

int
buffer_vformat(struct buffer *buffer, const char *format, va_list arguments)
{
	for (size_t room = 128;;) {
		va_list copy;

		if (buffer_reserve(buffer, room))
			return -1;
		va_copy(copy, arguments);
		int size = vsnprintf((char *)buffer->data + buffer->size, room, format, copy);

		va_end(copy);
		if (size < 0)
			return fail_errno("cannot format a line");
		if ((size_t)size < room) {
			buffer->size += (size_t)size;
			return 0;
		}
		room = (size_t)size + 1;
	}
}

int
buffer_format(struct buffer *buffer, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	int result = buffer_vformat(buffer, format, arguments);

	va_end(arguments);
	return result;
}

void
buffer_free(struct buffer *buffer)
{
	free(buffer->data);
	*buffer = (struct buffer){0};
}

int
string_list_add(struct string_list *list, const char *string)
{
	if (RESERVE(list->items, list->capacity, list->count + 1))
		return -1;
	list->items[list->count++] = string;
	return 0;
}
