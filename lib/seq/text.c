/* Building a text.  Everything past its end is kept zero, so appending only ever sets bits. */
#include "seq/text.h"

#include <stdlib.h>

#define TEXT_SIZE_MAX (UINT64_C(1) << (TEXT_POSITION_BITS - 1))

static int
map_arrays(struct text *text, uint64_t positions)
{
	const size_t margins = (size_t)2 * TEXT_PADDING;

	if (pages_reserve(&text->letter_pages, divide_up(positions * text->bits, 8) + margins, 1,
		PAGES_PREFIX))
		return -1;
	text->letters = (uint8_t *)text->letter_pages.data + TEXT_PADDING;
	if (pages_reserve(&text->break_pages, divide_up(positions, 8) + margins, 1, PAGES_SPARSE))
		return -1;
	text->breaks = (uint8_t *)text->break_pages.data + TEXT_PADDING;
	if (pages_reserve(
		&text->zone_pages, text->break_pages.size / TEXT_ZONE + margins, 1, PAGES_SPARSE))
		return -1;
	text->break_zones = text->zone_pages.data;
	text->capacity = min_u64(TEXT_SIZE_MAX,
	    min_u64((text->letter_pages.size - margins) * 8 / text->bits,
		(text->break_pages.size - margins) * 8));
	return 0;
}

int
text_reserve(struct text *text, uint64_t extra)
{
	if (extra <= text->capacity - text->layout.size)
		return 0;
	if (extra > TEXT_SIZE_MAX - text->layout.size)
		return fail("the text is longer than 2^%d symbols", TEXT_POSITION_BITS - 1);
	return map_arrays(text, text->layout.size + extra);
}

int
text_init(struct text *text)
{
	*text = (struct text){.bits = 2, .layout.size = 1};
	if (map_arrays(text, 1))
		return -1;
	text->breaks[0] = 1;
	text->break_zones[0] = 1;
	return 0;
}

void
text_free(struct text *text)
{
	alphabet_free(&text->alphabet);
	layout_free(&text->layout);
	pages_free(&text->letter_pages);
	pages_free(&text->break_pages);
	pages_free(&text->zone_pages);
	*text = (struct text){0};
}

static int
set_bits(struct text *text, unsigned bits)
{
	text->bits = bits;
	return map_arrays(text, text->layout.size);
}

int
text_set_alphabet(struct text *text, const struct alphabet *alphabet)
{
	alphabet_copy(&text->alphabet, alphabet);
	text->growing = alphabet_is_open(alphabet);
	return set_bits(text,
	    !text->growing                   ? alphabet_bits(alphabet)
		: alphabet_is_wide(alphabet) ? WIDE_BITS
					     : NARROW_BITS);
}

/* From one byte a letter to three. */
static int
widen(struct text *text)
{
	if (set_bits(text, WIDE_BITS))
		return -1;
	for (uint64_t i = text->layout.size; i-- > 0;) {
		text->letters[3 * i + 2] = text->letters[i];
		text->letters[3 * i + 1] = text->letters[3 * i] = 0;
	}
	return 0;
}

int
text_append_code(struct text *text, unsigned code)
{
	uint8_t codes[CODE_SIZE_MAX];

	code_set(codes, text->bits, 0, code);
	return text_append_codes(text, codes, 1);
}

int
text_append_letter(struct text *text, struct letter letter)
{
	const int code = alphabet_add(&text->alphabet, letter);

	if (code < 0 || (code >> text->bits && widen(text)))
		return -1;
	return text_append_code(text, (unsigned)code) ? -1 : code;
}

int
text_close_alphabet(struct text *text)
{
	if (!text->growing)
		return 0;
	uint32_t *new_codes = alphabet_sort(&text->alphabet);
	const uint64_t size = text->layout.size;
	const unsigned bits = alphabet_bits(&text->alphabet);
	uint8_t *out = text->letters;
	uint64_t pending = 0;
	unsigned filled = 0;

	if (!new_codes)
		return -1;
	for (uint64_t i = 0; i < size; i++) {
		pending =
		    pending << bits | (text_is_break(text, i) ? 0 : new_codes[text_code(text, i)]);
		for (filled += bits; filled >= 8; filled -= 8)
			*out++ = (uint8_t)(pending >> (filled - 8));
	}
	if (filled)
		*out++ = (uint8_t)(pending << (8 - filled));
	memset(out, 0, (size_t)(text->letters + size * text->bits / 8 - out));
	free(new_codes);
	text->bits = bits;
	text->growing = false;
	return 0;
}

int
text_begin_part(struct text *text, const char *name)
{
	return layout_add_part(&text->layout, name);
}

int
text_begin_record(struct text *text, const char *name, size_t name_length, uint64_t origin)
{
	if (!text->anonymous && layout_add_record(&text->layout, name, name_length, origin))
		return -1;
	text->open = true;
	return 0;
}

int
text_end_record(struct text *text)
{
	text->open = false;
	return text_append_breaks(text, 1);
}

static void
advance(struct text *text, uint64_t count)
{
	struct layout *layout = &text->layout;

	layout->size += count;
	if (text->open && layout->record_count)
		layout->records[layout->record_count - 1].length += count;
}

int
text_append_codes(struct text *text, const uint8_t *codes, size_t count)
{
	if (text_reserve(text, count))
		return -1;
	unsigned bits = text->bits, filled = text->layout.size * bits % 8;
	uint8_t *out = text->letters + text->layout.size * bits / 8;
	uint64_t pending = (uint64_t)*out >> (8 - filled);

	for (size_t done = 0; done < count;) {
		size_t end = min_u64(count, done + TEXT_WINDOW_BITS / bits);

		for (; done < end; done++, filled += bits)
			pending = pending << bits | code_get(codes, bits, done);
		store_be64(out, pending << (64 - filled));
		out += filled / 8;
		filled %= 8;
	}
	text->letter_count += count;
	advance(text, count);
	return 0;
}

int
text_append_breaks(struct text *text, uint64_t count)
{
	if (text_reserve(text, count))
		return -1;
	for (uint64_t at = text->layout.size, end = at + count; at < end;) {
		unsigned part = (unsigned)min_u64(end - at, TEXT_ROOM_MAX);
		uint8_t *word = text->breaks + at / 8;

		store_le64(word, load_le64(word) | low_bits(part) << at % 8);
		bit_set(text->break_zones, (at - min_u64(at, TEXT_ROOM_MAX)) / TEXT_ZONE);
		at += part;
		bit_set(text->break_zones, (at + TEXT_ROOM_MAX) / TEXT_ZONE);
	}
	advance(text, count);
	return 0;
}

/* ORs in up to TEXT_WINDOW_BITS bits. */
static void
merge_bits(uint8_t *to, uint64_t to_bit, const uint8_t *from, uint64_t from_bit, unsigned count)
{
	uint8_t *word = to + to_bit / 8;

	store_be64(word,
	    (uint64_t)*word << 56 |
		(packed_window(from, from_bit) & high_bits(count)) >> to_bit % 8);
}

/* Fills whole bytes from any bit on. */
static void
shift_bytes(uint8_t *to, const uint8_t *from, unsigned shift, size_t count)
{
	size_t i = 0;

	for (; i + 8 <= count; i += 8)
		store_be64(
		    to + i, load_be64(from + i) << shift | (uint64_t)from[i + 8] >> (8 - shift));
	for (; i < count; i++)
		to[i] = (uint8_t)(from[i] << shift | from[i + 1] >> (8 - shift));
}

int
text_append_packed(struct text *text, const uint8_t *packed, uint64_t first, uint64_t count)
{
	if (text_reserve(text, count))
		return -1;
	uint64_t to = text->layout.size * text->bits, from = first * text->bits,
		 left = count * text->bits;

	if (left > TEXT_WINDOW_BITS) {
		unsigned head = (unsigned)(-to % 8);
		size_t bytes = (left - head) / 8;

		merge_bits(text->letters, to, packed, from, head);
		to += head;
		from += head;
		shift_bytes(text->letters + to / 8, packed + from / 8, from % 8, bytes);
		to += 8 * bytes;
		from += 8 * bytes;
		left -= head + 8 * bytes;
	}
	if (left)
		merge_bits(text->letters, to, packed, from, (unsigned)left);
	text->letter_count += count;
	advance(text, count);
	return 0;
}

int
text_append_range(struct text *text, const struct text *from, uint64_t start, uint64_t count)
{
	for (uint64_t end = start + count; start < end;) {
		uint64_t gap = text_next_break(from, start, end),
			 next = text_next_letter(from, gap, end);

		if (text_append_packed(text, from->letters, start, gap - start) ||
		    text_append_breaks(text, next - gap))
			return -1;
		start = next;
	}
	return 0;
}

/* A break also marks the zone just after the text's end. */
static size_t
zone_bytes(uint64_t positions)
{
	return (positions / TEXT_ZONE / 64 + 2) * sizeof(uint64_t);
}

void
text_clear(struct text *text)
{
	memset(text->letters, 0, divide_up(text->layout.size * text->bits, 8));
	memset(text->breaks, 0, divide_up(text->layout.size, 8));
	memset(text->break_zones, 0, zone_bytes(text->layout.size));
	text->breaks[0] = 1;
	text->break_zones[0] = 1;
	text->letter_count = 0;
	text->open = false;
	layout_clear(&text->layout);
}

int
text_clear_like(struct text *text, const struct text *model)
{
	text_clear(text);
	alphabet_copy(&text->alphabet, &model->alphabet);
	text->growing = model->growing;
	text->both_strands = model->both_strands;
	text->anonymous = model->anonymous;
	return set_bits(text, model->bits);
}

int
text_copy(struct text *text, const struct text *from)
{
	uint64_t size = from->layout.size;

	if (text_clear_like(text, from) || text_reserve(text, size))
		return -1;
	memcpy(text->letters, from->letters, divide_up(size * from->bits, 8));
	memcpy(text->breaks, from->breaks, divide_up(size, 8));
	memcpy(text->break_zones, from->break_zones, zone_bytes(size));
	text->letter_count = from->letter_count;
	text->open = from->open;
	return layout_copy(&text->layout, &from->layout);
}
