/* The bytes of a file or pipe, decompressed if need be. */
#ifndef IO_SOURCE_H
#define IO_SOURCE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/buffer.h"
#include "base/error.h"

/* The name of "-" in messages. */
#define STANDARD_INPUT "standard input"

struct source;

/* "-" is standard input.  `threads` may be used for decompression. */
struct source *source_open(const char *path, unsigned threads);
struct source *source_open_memory(const char *name, const void *data, size_t size);

void source_close(struct source *source);

/* For messages: the path, or "standard input". */
const char *source_name(const struct source *source);
const char *source_name_of(const char *path);

/* The file as it is stored, and how much of it has been read. */
struct source_facts {
	const char *path;        /* NULL unless it is a regular file that can be opened again */
	const char *compression; /* NULL for none; known after the first peek */
	uint64_t size, offset;   /* the size of a pipe is 0 */
	bool lacks_eof_block;    /* of BGZF; known at the end */
};

struct source_facts source_facts(const struct source *source);

/*
 * Shows the unread bytes: at least `want`, unless the input ends first.  It waits for no more than
 * that.  They stay in place until the next peek.  A cut or corrupt compressed file is an error.
 */
int source_peek(struct source *source, size_t want, const uint8_t **data, size_t *size);
void source_skip(struct source *source, size_t size);

/*
 * From now on every byte that is skipped is appended to `copy`.  The
 * second gives the size that the copy had at the start of the last line that was read.
 */
void source_copy_to(struct source *source, struct buffer *copy);
size_t source_copied_line(const struct source *source);

/* Lets BGZF data end without its EOF block, which is otherwise an error once all is read. */
void source_excuse_eof_block(struct source *source);

/* Whether the unread bytes start with these: 1, 0 or -1.  It waits only while they might. */
int source_starts_with(struct source *source, const void *prefix, size_t size);

/* From any thread: a peek that waits for a pipe, now or later, fails and records no error. */
void source_interrupt(struct source *source);

/* From here on UTF-16 comes as UTF-8.  Drops a byte-order mark.  source_line calls this itself. */
int source_expect_text(struct source *source);

/* The number of bytes before the first LF or CR. */
size_t line_length(const uint8_t *data, size_t size);

/* The size of the UTF-8 byte-order mark that the bytes start with, or 0. */
size_t byte_order_mark(const uint8_t *data, size_t size);

/*
 * The next line of a text file, without its LF, CRLF or CR; a byte-order mark is dropped and UTF-16
 * comes as UTF-8.  The line ends with a NUL, and may be changed until the next call.  Returns 1, 0
 * at the end, or -1.
 */
int source_line(struct source *source, char **line, size_t *length);
/* The last line that was read. */
struct location source_location(const struct source *source);

/* As source_skip, but they count lines: of any bytes, or of one line and its LF. */
void source_skip_text(struct source *source, size_t size);
void source_skip_line(struct source *source, size_t length);

/* Whether source_line can return without waiting for input. */
bool source_line_ready(const struct source *source);

#endif
