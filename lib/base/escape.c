/* Escapes of the form \xNN, and UTF-8. */
#include "base/escape.h"

void
escape_byte(uint8_t byte, uint8_t to[ESCAPE_SIZE])
{
	static const uint8_t digits[] = "0123456789abcdef";

	to[0] = '\\';
	to[1] = 'x';
	to[2] = digits[byte >> 4];
	to[3] = digits[byte & 15];
}

bool
escape_starts_formula(uint8_t byte)
{
	return byte == '=' || byte == '+' || byte == '-' || byte == '@' || byte == '"';
}

int
escape_append(struct buffer *to, const char *string, enum escape_rule rule)
{
	size_t size = strlen(string);

	if (buffer_reserve(to, size * ESCAPE_SIZE))
		return -1;
	for (size_t i = 0; i < size; i++) {
		uint8_t byte = (uint8_t)string[i];

		if (byte < ' ' || byte == 0x7f ||
		    (i == 0 && rule == ESCAPE_CELL && escape_starts_formula(byte))) {
			escape_byte(byte, to->data + to->size);
			to->size += ESCAPE_SIZE;
		} else {
			to->data[to->size++] = byte;
		}
	}
	return 0;
}

size_t
utf8_encode(uint32_t symbol, uint8_t to[UTF8_MAX])
{
	static const uint8_t lead[] = {0, 0, 0xc0, 0xe0, 0xf0};
	size_t size = symbol < 0x80 ? 1 : symbol < 0x800 ? 2 : symbol < 0x10000 ? 3 : 4;

	for (size_t i = size - 1; i > 0; i--, symbol >>= 6)
		to[i] = (uint8_t)(0x80 | (symbol & 0x3f));
	to[0] = (uint8_t)(lead[size] | symbol);
	return size;
}

bool
utf8_can_encode(uint64_t symbol)
{
	return symbol < 0xd800 || (symbol > 0xdfff && symbol <= 0x10ffff);
}

size_t
utf8_decode(const uint8_t *from, size_t size, uint32_t *symbol)
{
	static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};

	if (size == 0)
		return 0;
	if (from[0] < 0x80) {
		*symbol = from[0];
		return 1;
	}
	size_t length = leading_zeros(~((uint64_t)from[0] << 56));

	if (length < 2 || length > UTF8_MAX || length > size)
		return 0;
	uint32_t value = from[0] & (0x7fU >> length);

	for (size_t i = 1; i < length; i++) {
		if ((from[i] & 0xc0) != 0x80)
			return 0;
		value = value << 6 | (from[i] & 0x3f);
	}
	if (value < least[length] || !utf8_can_encode(value))
		return 0;
	*symbol = value;
	return length;
}
