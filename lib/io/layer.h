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

enum { FEED_ROOM = 1 << 18 };

/* The first member of each feed's own struct, which is released with free(). */
struct feed {
	/* Gives up to FEED_ROOM bytes as soon as it has any; 0 at the end, or -1. */
	ssize_t (*read)(struct feed *feed, uint8_t *to);
	void (*finish)(struct feed *feed); /* may be NULL */
	struct source *below;
};

/* Passes the unread bytes through a filter, which the source owns even if this fails. */
int source_stack(struct source *source, struct feed *feed);

/* Each stacks a filter.  The first does so, and gives its name, only for compressed bytes. */
int feed_decompress(struct source *source, unsigned threads, const char **compression);
int feed_gzip(struct source *source, unsigned threads);
int feed_utf16(struct source *source, bool big_endian);

/* A thread that reads the source below, so that its work overlaps the caller's. */
int feed_read_ahead(struct source *source);

/* The errors of a compressed file.  Each is -1. */
int feed_cut(const struct feed *feed, const char *format);
int feed_corrupt(const struct feed *feed, const char *format);

#endif
