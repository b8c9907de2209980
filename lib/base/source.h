/* The bytes of a file or pipe, decompressed if need be. */
#ifndef BASE_SOURCE_H
#define BASE_SOURCE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct source;

/* "-" is standard input.  `threads` may be used for decompression. */
struct source *source_open(const char *path, unsigned threads);
struct source *source_open_memory(const char *name, const void *data, size_t size);
void source_close(struct source *source);

/* For messages: the path, or "standard input". */
const char *source_name(const struct source *source);

/*
 * Shows the unread bytes: at least `want`, unless the input ends first.  It waits for no more than
 * that.  They stay in place until the next peek.  A cut or corrupt compressed file is an error.
 */
int source_peek(struct source *source, size_t want, const uint8_t **data, size_t *size);
void source_skip(struct source *source, size_t size);

/*
 * The next line of a text file, without its LF, CRLF or CR; a byte-order mark is dropped and UTF-16
 * comes as UTF-8.  The line ends with a NUL, and may be changed until the next call.  Returns 1, 0
 * at the end, or -1.
 */
int source_line(struct source *source, char **line, size_t *length);
uint64_t source_line_number(const struct source *source);

/* Whether source_line can return without waiting for input. */
bool source_line_ready(const struct source *source);

#endif
