/* A command's output: standard output, or a file that appears only when it is whole. */
#ifndef IO_OUTPUT_H
#define IO_OUTPUT_H

#include <stdbool.h>
#include <stddef.h>

#include "base/buffer.h"
#include "io/compress.h"

/*
 * Opens `path`; NULL or "-" is standard output.  A compressor's suffix gets that compression, done
 * as `how` says.  Returns an output, which is for one thread at a time, or NULL.
 */
struct output *output_open(const char *path, struct compression how);

/* Writes `size` bytes of `data`, by way of a buffer.  0 or -1. */
int output_write(struct output *output, const void *data, size_t size);

/* As output_write, in the form of a sink for base/ordered.h. */
int output_sink(void *output, const uint8_t *data, size_t size);

/* Writes what printf would for `format`.  0 or -1. */
int output_format(struct output *output, const char *format, ...) PRINTF_LIKE(2, 3);

/* Writes `number` in decimal, on a line of its own.  0 or -1. */
int output_number(struct output *output, uint128 number);

/* Writes `bytes`, and leaves that buffer empty.  0 or -1. */
int output_drain(struct output *output, struct buffer *bytes);

/* Passes on what `output` has buffered.  0 or -1. */
int output_flush(struct output *output);

/* Returns whether `output` is a terminal. */
bool output_is_terminal(const struct output *output);

/* Returns whether the name of `output` has asked for a compressor. */
bool output_is_compressed(const struct output *output);

/* Returns the level of compression that `output` was opened with, for a format that has its own. */
unsigned output_compression_level(const struct output *output);

/* Returns whether `path`, which may be NULL, ends in `suffix` in any case, less a compressor's. */
bool output_name_has_suffix(const char *path, const char *suffix);

/* Fails if `path` names BAM or CRAM, unless `formats`, which may be NULL, has "bam".  0 or -1. */
int output_check_name(const char *path, const char *const *formats);

/* Returns 0, or -1 with a usage error if `output` is a terminal. */
int output_expect_binary(const struct output *output);

/* Returns 0, or -1 with a usage error if the input `name`, open as `fd`, is also an output. */
int output_protect_input(int fd, const char *name);

/* Returns whether the paths `first` and `second`, as for output_open, lead to one file. */
bool output_paths_clash(const char *first, const char *second);

/*
 * Writes the rest of `output`, and leaves only the naming of its file to output_commit.  A command
 * with several outputs completes them all first, so that a full disk leaves none.  0 or -1.
 */
int output_complete(struct output *output);

/* Writes the rest, gives a file its name, and frees `output`.  0 or -1. */
int output_commit(struct output *output);

/* Frees `output`, which may be NULL, and leaves a named file as it was. */
void output_discard(struct output *output);

#endif
