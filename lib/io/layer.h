/*
 * What a source's bytes come from: a file, or a filter that reads a source below it.  For the files
 * that make up source.h.
 */
#ifndef IO_LAYER_H
#define IO_LAYER_H

#include <stddef.h>
#include <stdint.h>
#include <sys/types.h>

#include "base/buffer.h"
#include "io/source.h"

enum { LAYER_ROOM = 1 << 18 };

/* The first member of each layer's own struct, which is released with free(). */
struct layer {
	/* Gives up to LAYER_ROOM bytes as soon as it has any; 0 at the end, or -1. */
	ssize_t (*read)(struct layer *layer, uint8_t *to);
	void (*finish)(struct layer *layer); /* may be NULL */
	struct source *below;
};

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
	bool excuses_eof_block; /* true below a layer, so that only the source on top judges */
	bool after_return;      /* the last line ended with a CR, so an LF may be left of it */
	uint64_t line_number;
	struct buffer *copy;
	size_t copied_line;
	bool copy_failed;
};

static inline size_t
unread(const struct source *source)
{
	return source->bytes.size - source->start;
}

/* Passes the unread bytes through a filter, which the source owns even if this fails. */
int source_stack(struct source *source, struct layer *layer);

/* Each stacks a filter.  The first does so, and gives its name, only for compressed bytes. */
int layer_decompress(struct source *source, unsigned threads, const char **compression);
int layer_gzip(struct source *source, unsigned threads);
int layer_utf16(struct source *source, bool big_endian);

/* A thread that reads the source below, so that its work overlaps the caller's. */
int layer_read_ahead(struct source *source);

/*
 * Tapes and some downloaders pad a file with zeros.  Skips those that the bytes below start with.
 */
bool layer_skip_zeros(const struct layer *layer, const uint8_t *data, size_t size);

/* For the end of BGZF data: the source's reader decides what to make of it.  Returns 0 or -1. */
int source_lacks_eof_block(struct source *below);

/* The errors of a compressed file.  Each is -1. */
int layer_cut(const struct layer *layer, const char *format);
int layer_corrupt(const struct layer *layer, const char *format);

#endif
