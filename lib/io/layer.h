/*
 * What a source's bytes come from: a file, or a filter that reads a source below it.  For the files
 * that make up source.h.
 */
#ifndef IO_LAYER_H
#define IO_LAYER_H

#include <stdatomic.h>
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

/* The lowest layer: an open file or pipe. */
struct file {
	struct layer layer;
	const char *name;
	int fd;
	bool standard, regular;
	uint64_t size;
	_Atomic uint64_t offset;
	atomic_bool lacks_eof_block, interrupted;
};

/* Returns the file at `path`, or NULL; "-" is standard input.  `name` must outlive the file. */
struct file *file_open(const char *path, const char *name);

/*
 * Reads the next `size` bytes of the regular `file` into `to`, on `threads`.  Returns `size`; 0 if
 * they did not all come at once, which leaves them to the layer's own reading; or -1.
 */
ssize_t file_read_far(struct file *file, uint8_t *to, size_t size, unsigned threads);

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

/* Returns the number of bytes that `source` holds and has not given out. */
static inline size_t
unread(const struct source *source)
{
	return source->bytes.size - source->start;
}

/* Passes the unread bytes of `source` through `layer`, which it then owns.  Returns 0 or -1. */
int source_stack(struct source *source, struct layer *layer);

/*
 * If the bytes of `source` are compressed, stacks a decompressor on `threads`, and sets
 * `compression` to the format's name.  Returns 0 or -1.
 */
int layer_decompress(struct source *source, unsigned threads, const char **compression);

/* Stacks a gzip decompressor on `source`, which uses `threads` for BGZF.  Returns 0 or -1. */
int layer_gzip(struct source *source, unsigned threads);

/* Stacks a converter from UTF-16, `big_endian` or not, on `source`.  Returns 0 or -1. */
int layer_utf16(struct source *source, bool big_endian);

/* Stacks a thread on `source`, which runs the layers below ahead of us.  Returns 0 or -1. */
int layer_read_ahead(struct source *source);

/*
 * Skips the zeros that start the `size` bytes of `data` below `layer`, as tapes and some
 * downloaders pad files.  Returns whether there were any.
 */
bool layer_skip_zeros(const struct layer *layer, const uint8_t *data, size_t size);

/* Notes that the BGZF data in `below` has ended without its EOF block.  Returns 0 or -1. */
int source_lacks_eof_block(struct source *below);

/* Records the error that the data of `format` below `layer` is cut short.  Returns -1. */
int layer_cut(const struct layer *layer, const char *format);

/* Records the error that the data of `format` below `layer` is corrupt.  Returns -1. */
int layer_corrupt(const struct layer *layer, const char *format);

#endif
