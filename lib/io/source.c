#include "io/source.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/buffer.h"
#include "base/memory.h"
#include "io/file.h"
#include "io/layer.h"

enum { COMPRESSION_DEPTH_MAX = 4, LINE_WINDOW = 256 };

static const uint8_t UTF8_MARK[] = {0xef, 0xbb, 0xbf};

/* The sources below a filter borrow the name and the file of the one on top. */
struct source {
	char *name;
	struct file *file; /* NULL for memory */
	struct layer *layer;
	struct buffer bytes;
	size_t start; /* of the unread bytes */
	unsigned threads;
	const char *compression;
	bool probed, ended, is_text;
	bool after_return; /* the last line ended with a CR, so an LF may be left of it */
	uint64_t line_number;
};

static size_t
unread(const struct source *source)
{
	return source->bytes.size - source->start;
}

static struct source *
source_new(const char *name, unsigned threads)
{
	struct source *source = memory_zeroed(1, sizeof(*source));

	if (!source)
		return NULL;
	source->threads = threads;
	source->name = memory_string(name);
	if (source->name)
		return source;
	free(source);
	return NULL;
}

const char *
source_name_of(const char *path)
{
	return strcmp(path, "-") ? path : STANDARD_INPUT;
}

struct source *
source_open_at(const char *path, uint64_t offset, unsigned threads)
{
	struct source *source = source_new(source_name_of(path), threads);

	if (!source)
		return NULL;
	source->file = file_open(path, source->name, offset);
	if (!source->file) {
		source_close(source);
		return NULL;
	}
	source->layer = &source->file->layer;
	return source;
}

struct source *
source_open(const char *path, unsigned threads)
{
	return source_open_at(path, 0, threads);
}

struct source *
source_open_memory(const char *name, const void *data, size_t size)
{
	struct source *source = source_new(name, 1);

	if (!source)
		return NULL;
	source->ended = true;
	if (buffer_reserve(&source->bytes, size + 1) == 0 &&
	    buffer_append(&source->bytes, data, size) == 0)
		return source;
	source_close(source);
	return NULL;
}

static void
layer_free(struct layer *layer)
{
	if (layer && layer->finish)
		layer->finish(layer);
	free(layer);
}

void
source_close(struct source *source)
{
	char *name = source ? source->name : NULL;

	while (source) {
		struct source *below = source->layer ? source->layer->below : NULL;

		layer_free(source->layer);
		buffer_free(&source->bytes);
		free(source);
		source = below;
	}
	free(name);
}

int
source_stack(struct source *source, struct layer *layer)
{
	layer->below = memory_alloc(1, sizeof(*source));
	if (!layer->below) {
		layer_free(layer);
		return -1;
	}
	*layer->below = *source;
	source->layer = layer;
	source->bytes = (struct buffer){0};
	source->start = 0;
	source->ended = false;
	return 0;
}

const char *
source_name(const struct source *source)
{
	return source->name;
}

struct source_facts
source_facts(const struct source *source)
{
	const struct file *file = source->file;

	if (!file)
		return (struct source_facts){.compression = source->compression};
	return (struct source_facts){.path = file->regular && !file->standard ? file->name : NULL,
	    .compression = source->compression,
	    .size = file->size,
	    .offset = file->offset};
}

void
source_interrupt(struct source *source)
{
	if (source->file)
		file_interrupt(source->file);
}

/* Leaves a spare byte after the data, for the NUL of a last line. */
static int
read_more(struct source *source)
{
	struct buffer *bytes = &source->bytes;

	if (source->start > 0) {
		bytes->size = unread(source);
		memmove(bytes->data, bytes->data + source->start, bytes->size);
		source->start = 0;
	}
	if (buffer_reserve(bytes, LAYER_ROOM + 1))
		return -1;
	ssize_t got = source->layer->read(source->layer, bytes->data + bytes->size);

	if (got < 0)
		return -1;
	bytes->size += (size_t)got;
	source->ended = got == 0;
	return 0;
}

static int
probe_compression(struct source *source)
{
	source->probed = true;
	for (int depth = 0; depth < COMPRESSION_DEPTH_MAX; depth++) {
		const char *found = NULL;

		if (layer_decompress(source, source->threads, &found))
			return -1;
		if (!found)
			break;
		source->compression = depth == 0 ? found : "nested";
	}
	return source->compression && source->threads > 1 ? layer_read_ahead(source) : 0;
}

int
source_peek(struct source *source, size_t want, const uint8_t **data, size_t *size)
{
	if (!source->probed && probe_compression(source))
		return -1;
	while (unread(source) < want && !source->ended)
		if (read_more(source))
			return -1;
	*data = source->bytes.data ? source->bytes.data + source->start : (const uint8_t *)"";
	*size = unread(source);
	return 0;
}

void
source_skip(struct source *source, size_t size)
{
	source->start += size;
}

int
source_starts_with(struct source *source, const void *prefix, size_t size)
{
	for (size_t at = 0; at < size; at++) {
		const uint8_t *data;
		size_t available;

		if (source_peek(source, at + 1, &data, &available))
			return -1;
		if (available <= at || data[at] != ((const uint8_t *)prefix)[at])
			return 0;
	}
	return 1;
}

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
size_t
line_length(const uint8_t *data, size_t size)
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

int
source_line(struct source *source, char **line, size_t *length)
{
	const uint8_t *data;
	size_t size, found = 0;

	if (source_expect_text(source) || source_peek(source, 1, &data, &size))
		return -1;
	if (source->after_return && size > 0 && data[0] == '\n')
		source_skip(source, 1);
	source->after_return = false;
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
	source_skip(source, found + (found < size));
	(*line)[*length] = '\0';
	return 1;
}

struct location
source_location(const struct source *source)
{
	return (struct location){source->name, "line", source->line_number};
}

void
source_skip_line(struct source *source, size_t length)
{
	source->start += length + 1;
	source->line_number++;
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
