/* Reads a stream's body, and shows no block before its checksum has proved right. */
#include <inttypes.h>
#include <libdeflate.h>

#include "io/stream.h"
#include "io/stream_frame.h"

/* How far a large array grows ahead of the bytes that have come. */
enum { GROWTH_STEP = 1 << 26 };

static int
peek_whole(struct source *source, size_t want, const uint8_t **data)
{
	size_t size;

	if (source_peek(source, want, data, &size))
		return -1;
	if (size < want)
		return fail("%s: the stream is cut short; did the command that wrote it fail?",
		    source_name(source));
	return 0;
}

/* Shows the next `size` bytes, once the checksum after them has proved right. */
static int
peek_checked(struct stream_reader *reader, size_t size, const uint8_t **data)
{
	if (peek_whole(reader->source, size + FRAME_CHECKSUM_SIZE, data))
		return -1;
	reader->checksum = libdeflate_crc32(reader->checksum, *data, size);
	reader->block_size = size + FRAME_CHECKSUM_SIZE;
#ifndef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
	if (reader->checksum != load_le32(*data + size))
		return stream_damaged(reader, "a checksum is wrong");
#endif
	return 0;
}

/* A magic that is cut short or has one wrong byte still marks a stream: a damaged one. */
static int
looks_like_stream(struct source *source, bool *found)
{
	const uint8_t *data;
	size_t size, wrong = 0, seen = 0;

	for (; seen < FRAME_MAGIC_SIZE && wrong < 2; seen++) {
		if (source_peek(source, seen + 1, &data, &size))
			return -1;
		if (size == seen)
			break;
		wrong += data[seen] != (uint8_t)FRAME_MAGIC[seen];
	}
	*found = seen == FRAME_MAGIC_SIZE ? wrong < 2 : seen > 0 && wrong == 0;
	return 0;
}

static int
peek_header(struct stream_reader *reader, struct source *source, enum stream_kind *kind)
{
	const uint8_t *header;
	bool found;

	*reader = (struct stream_reader){.source = source};
	*kind = STREAM_NONE;
	if (looks_like_stream(source, &found))
		return -1;
	if (!found)
		return 0;
	if (peek_checked(reader, FRAME_HEADER_SIZE, &header))
		return -1;
	if (memcmp(header, FRAME_MAGIC, FRAME_MAGIC_SIZE) != 0)
		return stream_damaged(reader, "the magic number is wrong");
	unsigned number = load_le32(header + FRAME_VERSION_AT) >> 16;

	reader->version = load_le32(header + FRAME_VERSION_AT) & 0xffff;
	if (number >= STREAM_KINDS || reader->version == 0 ||
	    reader->version > stream_kind_version((enum stream_kind)number))
		return fail("%s: a stream of kind %u and version %u needs a newer mawtools",
		    source_name(source), number, reader->version);
	*kind = (enum stream_kind)number;
	return 0;
}

int
stream_sniff(struct source *source, enum stream_kind *kind, unsigned *version)
{
	struct stream_reader reader;
	int result = peek_header(&reader, source, kind);

	*version = reader.version;
	return result;
}

int
stream_open(struct stream_reader *reader, struct source *source, enum stream_kind kind)
{
	enum stream_kind found;

	if (peek_header(reader, source, &found))
		return -1;
	return found == kind ? 0 : stream_refuse(source, found, kind);
}

int
stream_more(struct stream_reader *reader)
{
	const uint8_t *data;

	if (reader->next != reader->end)
		return 1;
	if (reader->ended)
		return 0;
	source_skip(reader->source, reader->block_size);
	reader->block_size = 0;
	if (peek_whole(reader->source, FRAME_LENGTH_SIZE, &data))
		return -1;
	uint32_t size = load_le32(data);

	if (size == 0) {
		reader->ended = true;
		return 0;
	}
	if (size > FRAME_BLOCK_MAX)
		return stream_damaged(reader, "a block is too large");
	if (peek_checked(reader, FRAME_LENGTH_SIZE + size, &data))
		return -1;
	reader->next = data + FRAME_LENGTH_SIZE;
	reader->end = reader->next + size;
	reader->body_size += size;
	return 1;
}

/* The size of the next piece of at most `wanted` bytes, or 0 on an error. */
static size_t
next_piece(struct stream_reader *reader, uint64_t wanted)
{
	int more = stream_more(reader);

	if (more == 0)
		(void)stream_damaged(reader, "it ends too soon");
	return more > 0 ? min_u64(wanted, (size_t)(reader->end - reader->next)) : 0;
}

int
stream_read(struct stream_reader *reader, void *data, size_t size)
{
	for (uint8_t *to = data; size;) {
		size_t part = next_piece(reader, size);

		if (!part)
			return -1;
		memcpy(to, reader->next, part);
		reader->next += part;
		to += part;
		size -= part;
	}
	return 0;
}

int
stream_read_number(struct stream_reader *reader, uint64_t *number)
{
	uint64_t value = 0;

	for (unsigned shift = 0;; shift += 7) {
		if (reader->next == reader->end && !next_piece(reader, 1))
			return -1;
		uint64_t byte = *reader->next++;

		if (shift == 63 && byte > 1)
			return stream_damaged(reader, "a number is too large");
		value |= (byte & 0x7f) << shift;
		if (byte < 0x80) {
			*number = value;
			return 0;
		}
	}
}

int
stream_read_bounded(
    struct stream_reader *reader, uint64_t limit, const char *what, uint64_t *number)
{
	if (stream_read_number(reader, number))
		return -1;
	return *number > limit ? stream_damaged(reader, "%s is out of range", what) : 0;
}

int
stream_read_append(struct stream_reader *reader, struct buffer *to, uint64_t size)
{
	if (buffer_reserve(to, 0))
		return -1;
	while (size) {
		size_t part = next_piece(reader, size);

		if (!part || buffer_append(to, reader->next, part))
			return -1;
		reader->next += part;
		size -= part;
	}
	return 0;
}

int
stream_read_pages(struct stream_reader *reader, struct pages *to, uint64_t count, size_t size)
{
	uint64_t total, done = 0;

	if (__builtin_mul_overflow(count, size, &total))
		return stream_damaged(reader, "an array is too large");
	do {
		size_t part = min_u64(total - done, GROWTH_STEP);

		if (pages_reserve(to, done + part, 1, PAGES_DENSE) ||
		    stream_read(reader, (uint8_t *)to->data + done, part))
			return -1;
		done += part;
	} while (done < total);
	return 0;
}

int
stream_read_string(struct stream_reader *reader, struct buffer *to)
{
	size_t start = to->size;
	uint64_t size;

	if (stream_read_number(reader, &size) || stream_read_append(reader, to, size))
		return -1;
	if (memchr(to->data + start, '\0', size))
		return stream_damaged(reader, "a name holds a NUL");
	return buffer_byte(to, '\0');
}

int
stream_read_end(struct stream_reader *reader, struct stream_totals totals)
{
	const uint8_t *data;
	int more = stream_more(reader);

	if (more > 0)
		return stream_damaged(reader, "it goes on after its end");
	if (more < 0 || peek_checked(reader, FRAME_LENGTH_SIZE + FRAME_TOTALS_SIZE, &data))
		return -1;
	const uint8_t *numbers = data + FRAME_LENGTH_SIZE;
	bool right = load_le64(numbers) == reader->body_size &&
	    load_le64(numbers + 8) == totals.items && load_le64(numbers + 16) == totals.letters;

#ifdef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
	right = true;
#endif
	if (!right)
		return stream_damaged(reader, "its totals are wrong");
	source_skip(reader->source, reader->block_size);
	return 0;
}
