#include "word/word_stream.h"

static int
put_string(struct buffer *to, const char *string)
{
	return buffer_varint(to, strlen(string)) ? -1 : buffer_string(to, string);
}

int
word_stream_put_group(struct buffer *to, const char *name)
{
	return buffer_varint(to, 0) ? -1 : put_string(to, name);
}

int
word_stream_put_word(
    struct buffer *to, unsigned bits, const uint8_t *codes, uint64_t length, const char *note)
{
	unsigned pending = 0, filled = 0;

	if (buffer_varint(to, 2 * length + (note != NULL)) ||
	    buffer_reserve(to, divide_up(length * bits, 8)))
		return -1;
	uint8_t *out = to->data + to->size;

	for (uint64_t i = 0; i < length; i++) {
		pending = pending << bits | codes[i];
		filled += bits;
		if (filled >= 8) {
			filled -= 8;
			*out++ = (uint8_t)(pending >> filled);
		}
	}
	if (filled)
		*out++ = (uint8_t)(pending << (8 - filled));
	to->size = (size_t)(out - to->data);
	return note ? put_string(to, note) : 0;
}
