/* Compressing output, as the suffix of its name asks. */
#ifndef IO_COMPRESS_H
#define IO_COMPRESS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/buffer.h"

struct compressor;

/* Gives NULL for a name that asks for none.  A compressor that we lack is a usage error. */
int compressor_for_name(const char *path, unsigned threads, struct compressor **compressor);
void compressor_free(struct compressor *compressor);

/* The bytes that it likes to get at a time. */
size_t compressor_batch_size(const struct compressor *compressor);

/* Appends to `to` what is ready, and with `last` all the rest. */
int compressor_run(
    struct compressor *compressor, const struct buffer *from, bool last, struct buffer *to);

#endif
