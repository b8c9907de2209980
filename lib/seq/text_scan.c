/* Finding the breaks of a text, and unpacking its letters, on either strand. */
#include "seq/text.h"

/* The first position whose bit in the break map, once flipped by `flip`, is set. */
static uint64_t
next_set(const struct text *text, uint64_t position, uint64_t limit, uint64_t flip)
{
	uint64_t size = text->layout.size;

	while (position < min_u64(limit, size)) {
		if (!text_near_break(text, position)) {
			if (flip)
				return position;
			position = min_u64(position + TEXT_ZONE - position % TEXT_ZONE, size);
			continue;
		}
		uint64_t found = (load_le64(text->breaks + position / 8) ^ flip) >> position % 8;

		if (found && position + trailing_zeros(found) < size)
			return min_u64(position + trailing_zeros(found), limit);
		position = min_u64(position + 64 - position % 8, size);
	}
	while (position < limit) {
		uint64_t last = 2 * size - 1 - position;

		if (!text_near_break(text, last)) {
			if (flip)
				return position;
			position += last % TEXT_ZONE + 1;
			continue;
		}
		uint64_t found = (load_le64(text->breaks + last / 8 - 7) ^ flip) << (7 - last % 8);

		if (found)
			return min_u64(position + leading_zeros(found), limit);
		position += 57 + last % 8;
	}
	return limit;
}

uint64_t
text_next_break(const struct text *text, uint64_t position, uint64_t limit)
{
	return next_set(text, position, limit, 0);
}

uint64_t
text_next_letter(const struct text *text, uint64_t position, uint64_t limit)
{
	return next_set(text, position, limit, UINT64_MAX);
}

void
text_unpack(const struct text *text, uint64_t position, uint64_t count, uint8_t *codes)
{
	unsigned bits = text->bits, step = TEXT_WINDOW_BITS / bits;

	for (uint64_t done = 0; done < count; done += step)
		unpack_letters(text_window(text, position + done), bits,
		    (unsigned)min_u64(count - done, step), codes + codes_size(bits, done));
}
