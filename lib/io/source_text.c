/* A source as text: its encoding and its lines. */
#include "io/source.h"

#include <ctype.h>
#include <string.h>

#include "base/machine.h"
#include "io/layer.h"

#ifdef HAVE_X86_VECTORS
#include <immintrin.h>
#endif

enum { LINE_WINDOW = 256 };

static const uint8_t UTF8_MARK[] = {0xef, 0xbb, 0xbf};

static bool
is_ascii_unit(const uint8_t *unit, bool big_endian)
{
	return unit[!big_endian] == 0 && (isprint(unit[big_endian]) || isspace(unit[big_endian]));
}

/* UTF-16 shows by its byte-order mark, or by two characters of ASCII, each beside a NUL. */
static int
decode_if_utf16(struct source *source)
{
	const uint8_t *data;
	size_t size;

	if (source_peek(source, 2, &data, &size))
		return -1;
	if (size < 2)
		return 0;
	bool big_endian = data[0] == 0 || data[0] == 0xfe;

	if (data[!big_endian] == 0xfe && data[big_endian] == 0xff)
		return layer_utf16(source, big_endian);
	if (!is_ascii_unit(data, big_endian))
		return 0;
	if (source_peek(source, 4, &data, &size))
		return -1;
	return size >= 4 && is_ascii_unit(data + 2, big_endian) ? layer_utf16(source, big_endian)
								: 0;
}

int
source_expect_text(struct source *source)
{
	const uint8_t *data;
	size_t size;

	if (source->is_text)
		return 0;
	source->is_text = true;

	/* A blank first line is whole, so it is no reason to wait for more. */
	if (source_peek(source, 1, &data, &size) ||
	    (size > 0 && data[0] != '\n' && data[0] != '\r' && decode_if_utf16(source)))
		return -1;
	int marked = source_starts_with(source, UTF8_MARK, sizeof(UTF8_MARK));

	if (marked > 0)
		source_skip(source, sizeof(UTF8_MARK));
	return marked < 0 ? -1 : 0;
}

size_t
byte_order_mark(const uint8_t *data, size_t size)
{
	return size >= sizeof(UTF8_MARK) && memcmp(data, UTF8_MARK, sizeof(UTF8_MARK)) == 0
	    ? sizeof(UTF8_MARK)
	    : 0;
}

/* By windows, so that a file without one of the two bytes is not searched to its end each time. */
static size_t
line_length_portable(const uint8_t *data, size_t size)
{
	for (size_t at = 0; at < size; at += LINE_WINDOW) {
		size_t window = min_u64(size - at, LINE_WINDOW);
		const uint8_t *newline = memchr(data + at, '\n', window);
		const uint8_t *end =
		    memchr(data + at, '\r', newline ? (size_t)(newline - data) - at : window);

		if (end || newline)
			return (size_t)((end ? end : newline) - data);
	}
	return size;
}

#ifdef HAVE_X86_VECTORS
TARGET_AVX2 static size_t
line_length_avx2(const uint8_t *data, size_t size)
{
	const __m256i newline = _mm256_set1_epi8('\n'), carriage_return = _mm256_set1_epi8('\r');
	size_t at = 0;

	for (; at + sizeof(__m256i) <= size; at += sizeof(__m256i)) {
		const __m256i bytes = _mm256_loadu_si256((const void *)(data + at));
		const uint32_t ends = (uint32_t)_mm256_movemask_epi8(
		    _mm256_cmpeq_epi8(bytes, newline) | _mm256_cmpeq_epi8(bytes, carriage_return));

		if (ends)
			return at + _tzcnt_u32(ends);
	}
	return at + line_length_portable(data + at, size - at);
}
#endif

size_t
line_length(const uint8_t *data, size_t size)
{
#ifdef HAVE_X86_VECTORS
	if (machine_vector_level() >= VECTOR_AVX2)
		return line_length_avx2(data, size);
#endif
	return line_length_portable(data, size);
}

int
source_line(struct source *source, char **line, size_t *length)
{
	const uint8_t *data;
	size_t size, found = 0;

	if (source_expect_text(source))
		return -1;
	if (source->after_return) {
		if (source_peek(source, 1, &data, &size))
			return -1;
		source_skip(source, size > 0 && data[0] == '\n');
		source->after_return = false;
	}
	do {
		if (source_peek(source, found + 1, &data, &size))
			return -1;
		found += line_length(data + found, size - found);
	} while (found == size && !source->ended);
	if (size == 0)
		return 0;

	/* Files that were joined with cat have marks further on. */
	size_t mark = byte_order_mark(data, found);

	*line = (char *)source->bytes.data + source->start + mark;
	*length = found - mark;
	source->after_return = found < size && data[found] == '\r';
	source->line_number++;
	source->copied_line = source->copy ? source->copy->size + mark : 0;
	source_skip(source, found + (found < size));
	(*line)[*length] = '\0';
	return source->copy_failed ? -1 : 1;
}

struct location
source_location(const struct source *source)
{
	return (struct location){source->name, "line", source->line_number};
}

bool
source_line_ready(const struct source *source)
{
	size_t size = unread(source);

	if (source->ended || (source->file && source->file->regular))
		return true;
	if (size == 0)
		return false;
	const uint8_t *data = source->bytes.data + source->start;
	size_t left_over = source->after_return && data[0] == '\n';

	return line_length(data + left_over, size - left_over) < size - left_over;
}

/* A CR ends a line, and so does an LF that follows none.  A fixed `size` makes this vector code. */
ALWAYS_INLINE uint8_t
ends_among(const uint8_t *data, size_t size)
{
	const uint8_t *before = data - 1;
	uint8_t ends = 0;

	for (size_t i = 0; i < size; i++)
		ends += (uint8_t)((data[i] == '\r') | ((data[i] == '\n') & (before[i] != '\r')));
	return ends;
}

/* Counts the line ends after the first byte. */
ALWAYS_INLINE uint64_t
later_ends_body(const uint8_t *data, size_t size)
{
	enum { LONG_STRIDE = 224, SHORT_STRIDE = 16 };
	uint64_t count = 0;
	size_t at = 1;

	for (; at + LONG_STRIDE <= size; at += LONG_STRIDE)
		count += ends_among(data + at, LONG_STRIDE);
	for (; at + SHORT_STRIDE <= size; at += SHORT_STRIDE)
		count += ends_among(data + at, SHORT_STRIDE);
	return count + ends_among(data + at, size - at);
}

WITH_AVX2_CLONE(
    uint64_t, later_ends, later_ends_body, (const uint8_t *data, size_t size), (data, size))

uint64_t
count_line_ends(const uint8_t *data, size_t size)
{
	return size ? later_ends(data, size) + (data[0] == '\r' || data[0] == '\n') : 0;
}

void
source_skip_counted(struct source *source, size_t size, uint64_t line_ends)
{
	const uint8_t *data = source->bytes.data + source->start;

	if (size == 0)
		return;
	source->line_number += line_ends - (data[0] == '\n' && source->after_return);
	source->after_return = data[size - 1] == '\r';
	source_skip(source, size);
}

void
source_skip_text(struct source *source, size_t size)
{
	source_skip_counted(
	    source, size, count_line_ends(source->bytes.data + source->start, size));
}
