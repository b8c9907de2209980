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

/* Returns a source for `path`, which decompresses on `threads`; or NULL.  "-" is standard input. */
struct source *source_open(const char *path, unsigned threads);

/* Returns a source called `name` for a copy of `size` bytes of `data`, or NULL. */
struct source *source_open_memory(const char *name, const void *data, size_t size);

/* Closes and frees `source`, which may be NULL. */
void source_close(struct source *source);

/* Returns the name of `source` for messages: its path, or "standard input". */
const char *source_name(const struct source *source);

/* Returns the name that a source for `path` would have. */
const char *source_name_of(const char *path);

/* The file as it is stored, and how much of it has been read. */
struct source_facts {
	const char *path;        /* NULL unless it is a regular file that can be opened again */
	const char *compression; /* NULL for none; known after the first peek */
	uint64_t size, offset;   /* the size of a pipe is 0 */
	bool lacks_eof_block;    /* of BGZF; known at the end */
};

/* Returns what is known so far of the file under `source`. */
struct source_facts source_facts(const struct source *source);

/*
 * Sets `data` and `size` to the unread bytes of `source`: at least `want`, unless the input ends
 * first, and it waits for no more.  They stay in place until the next peek.  Returns 0 or -1.
 */
int source_peek(struct source *source, size_t want, const uint8_t **data, size_t *size);

/* As source_peek, for a `want` of megabytes, which a plain file supplies on several threads. */
int source_peek_far(struct source *source, size_t want, const uint8_t **data, size_t *size);

/* Consumes `size` bytes of `source` that a peek has shown. */
void source_skip(struct source *source, size_t size);

/* From now on, appends every byte that is consumed from `source` to `copy`. */
void source_copy_to(struct source *source, struct buffer *copy);

/* Returns the size that the copy of `source` had at the start of the last line read. */
size_t source_copied_line(const struct source *source);

/* Lets BGZF data in `source` end without its EOF block, which is otherwise an error. */
void source_excuse_eof_block(struct source *source);

/*
 * Returns 1 if the unread bytes of `source` start with the `size` bytes of `prefix`, 0 if not, or
 * -1.  It waits for input only while they might.
 */
int source_starts_with(struct source *source, const void *prefix, size_t size);

/* From any thread: a peek of `source` that waits, now or later, fails and records no error. */
void source_interrupt(struct source *source);

/* Makes `source` give UTF-16 as UTF-8, and drop a byte-order mark.  Returns 0 or -1. */
int source_expect_text(struct source *source);

/* Returns how many of the `size` bytes of `data` come before the first LF or CR. */
size_t line_length(const uint8_t *data, size_t size);

/* Returns the size of the UTF-8 byte-order mark that starts the `size` bytes of `data`, or 0. */
size_t byte_order_mark(const uint8_t *data, size_t size);

/*
 * Sets `line` and `length` to the next line of `source`, as text, without its LF, CRLF or CR.  The
 * line ends with a NUL, and may be changed until the next call.  Returns 1, 0 at the end, or -1.
 */
int source_line(struct source *source, char **line, size_t *length);

/* Returns the file and the number of the last line read from `source`, for messages. */
struct location source_location(const struct source *source);

/* As source_skip, and counts the lines that end within the `size` bytes of `source`. */
void source_skip_text(struct source *source, size_t size);

/* Returns the number of LFs, CRLFs and CRs in the `size` bytes of `data`. */
uint64_t count_line_ends(const uint8_t *data, size_t size);

/* As source_skip_text, where count_line_ends of those `size` bytes is known to be `line_ends`. */
void source_skip_counted(struct source *source, size_t size, uint64_t line_ends);

/* Returns whether source_line can give a line of `source` without waiting for input. */
bool source_line_ready(const struct source *source);

#endif
