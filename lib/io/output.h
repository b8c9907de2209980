/* A command's output: standard output, or a file that appears only when it is whole. */
#ifndef IO_OUTPUT_H
#define IO_OUTPUT_H

#include <stdbool.h>
#include <stddef.h>

#include "base/buffer.h"

struct output;

/* NULL or "-" is standard output; a name with the suffix of a compressor gets that compression. */
struct output *output_open(const char *path, unsigned threads);

/* Writes are buffered, and for one thread at a time. */
int output_write(struct output *output, const void *data, size_t size);
int output_format(struct output *output, const char *format, ...) PRINTF_LIKE(2, 3);
int output_number(struct output *output, uint128 number);      /* on a line of its own */
int output_drain(struct output *output, struct buffer *bytes); /* leaves the buffer empty */
int output_flush(struct output *output);

bool output_is_terminal(const struct output *output);

/* A usage error if the output is a terminal. */
int output_expect_binary(const struct output *output);

/* A usage error if the open file is the one that the output would replace or extend. */
int output_protect_input(int fd, const char *name);

/* Whether two paths for output_open lead to one file. */
bool output_paths_clash(const char *first, const char *second);

/* Both free the output.  Discarding leaves a named file as it was. */
int output_commit(struct output *output);
void output_discard(struct output *output);

#endif
