/* A source as bytes: a buffer over a stack of layers (layer.h). */
#include "io/source.h"

#include <stdlib.h>
#include <string.h>

#include "base/buffer.h"
#include "base/memory.h"
#include "io/layer.h"

enum { COMPRESSION_DEPTH_MAX = 4 };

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
source_open(const char *path, unsigned threads)
{
	struct source *source = source_new(source_name_of(path), threads);

	if (!source)
		return NULL;
	source->file = file_open(path, source->name);
	if (!source->file) {
		source_close(source);
		return NULL;
	}
	source->layer = &source->file->layer;
	return source;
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
	layer->below->excuses_eof_block = true;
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
	    .offset = file->offset,
	    .lacks_eof_block = file->lacks_eof_block};
}

void
source_interrupt(struct source *source)
{
	if (source->file)
		source->file->interrupted = true;
}

/* Makes room for `extra` bytes after the unread ones, and one more for the NUL of a last line. */
static int
make_room(struct source *source, size_t extra)
{
	struct buffer *bytes = &source->bytes;

	if (source->start > 0) {
		bytes->size = unread(source);
		memmove(bytes->data, bytes->data + source->start, bytes->size);
		source->start = 0;
	}
	return buffer_reserve(bytes, extra + 1);
}

static int
read_more(struct source *source)
{
	struct buffer *bytes = &source->bytes;

	if (make_room(source, LAYER_ROOM))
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

static int
refuse_end(const struct source *source)
{
	return fail("%s: the BGZF data is cut short: it lacks its EOF block; if it is known to be "
		    "whole, pipe it through gzip -dc",
	    source->name);
}

int
source_lacks_eof_block(struct source *below)
{
	if (!below->file)
		return refuse_end(below);
	below->file->lacks_eof_block = true;
	return 0;
}

void
source_excuse_eof_block(struct source *source)
{
	source->excuses_eof_block = true;
}

int
source_peek(struct source *source, size_t want, const uint8_t **data, size_t *size)
{
	if (source->copy_failed || (!source->probed && probe_compression(source)))
		return -1;
	while (unread(source) < want && !source->ended)
		if (read_more(source))
			return -1;
	*data = source->bytes.data ? source->bytes.data + source->start : (const uint8_t *)"";
	*size = unread(source);
	if (*size == 0 && source->ended && !source->excuses_eof_block && source->file &&
	    source->file->lacks_eof_block)
		return refuse_end(source);
	return 0;
}

int
source_peek_far(struct source *source, size_t want, const uint8_t **data, size_t *size)
{
	struct file *file = source->file;
	const size_t extra = want - min_u64(want, unread(source));

	if (source->probed && file && source->layer == &file->layer &&
	    file->offset + extra <= file->size) {
		const ssize_t got = make_room(source, extra)
		    ? -1
		    : file_read_far(
			  file, source->bytes.data + source->bytes.size, extra, source->threads);

		if (got < 0)
			return -1;
		source->bytes.size += (size_t)got;
	}
	return source_peek(source, want, data, size);
}

void
source_skip(struct source *source, size_t size)
{
	if (source->copy && size)
		source->copy_failed |=
		    buffer_append(source->copy, source->bytes.data + source->start, size) < 0;
	source->start += size;
}

void
source_copy_to(struct source *source, struct buffer *copy)
{
	source->copy = copy;
}

size_t
source_copied_line(const struct source *source)
{
	return source->copied_line;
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
