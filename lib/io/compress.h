/* Compressing output, as the suffix of its name asks. */
#ifndef IO_COMPRESS_H
#define IO_COMPRESS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/buffer.h"

struct compressor;

/* Returns the length of `path` without the suffix of a compressor, if it has one. */
size_t compressor_stem_length(const char *path);

/* Makes the `compressor` that `path` asks for, or NULL if none, for `threads` threads.  0 or -1. */
int compressor_for_name(const char *path, unsigned threads, struct compressor **compressor);

/* Frees `compressor`, which may be NULL. */
void compressor_free(struct compressor *compressor);

/* Returns the most bytes that `compressor` takes in one call. */
size_t compressor_batch_size(const struct compressor *compressor);

/* Compresses `from`, and appends to `to` what is ready, or with `last` all the rest.  0 or -1. */
int compressor_run(
    struct compressor *compressor, const struct buffer *from, bool last, struct buffer *to);

#endif
