/* Compressing output, as the suffix of its name asks. */
#ifndef IO_COMPRESS_H
#define IO_COMPRESS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/buffer.h"

enum { COMPRESSION_QUICKEST = 1, COMPRESSION_SMALLEST = 9 };

/* How to compress, should an output's name or format ask for it. */
struct compression {
	unsigned threads;
	unsigned level; /* from quickest to smallest, or 0 for the usual level of the format */
};

struct compressor;

/* Returns the length of `path` without the suffix of a compressor, if it has one. */
size_t compressor_stem_length(const char *path);

/*
 * Makes the `compressor` that `path` asks for, or NULL if none, to work as `how` says.  The memory
 * that it will fill is set aside in the budget until it has filled it.  Returns 0 or -1.
 */
int compressor_for_name(const char *path, struct compression how, struct compressor **compressor);

/* Frees `compressor`, which may be NULL. */
void compressor_free(struct compressor *compressor);

/* Returns the most bytes that `compressor` takes in one call. */
size_t compressor_batch_size(const struct compressor *compressor);

/* Compresses `from`, and appends to `to` what is ready, or with `last` all the rest.  0 or -1. */
int compressor_run(
    struct compressor *compressor, const struct buffer *from, bool last, struct buffer *to);

#endif
