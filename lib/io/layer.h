/*
 * What a source's bytes come from: a file, or a filter that reads a source below it.  For the files
 * that make up source.h.
 */
#ifndef IO_LAYER_H
#define IO_LAYER_H

#include <stddef.h>
#include <stdint.h>
#include <sys/types.h>

#include "io/source.h"

enum { LAYER_ROOM = 1 << 18 };

/* The first member of each layer's own struct, which is released with free(). */
struct layer {
	/* Gives up to LAYER_ROOM bytes as soon as it has any; 0 at the end, or -1. */
	ssize_t (*read)(struct layer *layer, uint8_t *to);
	void (*finish)(struct layer *layer); /* may be NULL */
	struct source *below;
};

/* Passes the unread bytes through a filter, which the source owns even if this fails. */
int source_stack(struct source *source, struct layer *layer);

/* Each stacks a filter.  The first does so, and gives its name, only for compressed bytes. */
int layer_decompress(struct source *source, unsigned threads, const char **compression);
int layer_gzip(struct source *source, unsigned threads);
int layer_utf16(struct source *source, bool big_endian);

/* A thread that reads the source below, so that its work overlaps the caller's. */
int layer_read_ahead(struct source *source);

/* The errors of a compressed file.  Each is -1. */
int layer_cut(const struct layer *layer, const char *format);
int layer_corrupt(const struct layer *layer, const char *format);

#endif
