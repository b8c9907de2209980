/*
 * The framing of mawstream(5).  A stream carries one string of bytes, its body, whose meaning
 * belongs to the stream's kind; blocks and checksums do not show through this interface.
 */
#ifndef IO_STREAM_H
#define IO_STREAM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/buffer.h"
#include "base/error.h"
#include "base/memory.h"
#include "io/output.h"
#include "io/source.h"

enum stream_kind {
	STREAM_NONE,
	STREAM_SEQUENCE,
	STREAM_WORDS,
	STREAM_CDAWG,
	STREAM_RLE,
	STREAM_ISAW,
	STREAM_REFERENCE,
	STREAM_KINDS
};

/* What the end marker counts; each kind says what its items are. */
struct stream_totals {
	uint64_t items, letters;
};

/* "sequence", "words", "cdawg", "rle", "isaw" or "reference". */
const char *stream_kind_name(enum stream_kind kind);

/* Returns the version of `kind` that we write.  Readers take it and all before it, from 1. */
unsigned stream_kind_version(enum stream_kind kind);

/* Whether the sequence reader takes it. */
static inline bool
stream_holds_sequences(enum stream_kind kind)
{
	return kind == STREAM_SEQUENCE || kind == STREAM_REFERENCE;
}

/* The kind of the stream that starts here, or STREAM_NONE for other content.  Consumes nothing. */
int stream_sniff(struct source *source, enum stream_kind *kind, unsigned *version);

/* The error for a stream of the wrong kind: names the command to put in between.  Returns -1. */
int stream_refuse(const struct source *source, enum stream_kind found, enum stream_kind wanted);

struct stream_writer;

/* Refuses a terminal. */
struct stream_writer *stream_create(struct output *output, enum stream_kind kind);
int stream_write(struct stream_writer *writer, const void *data, size_t size);
int stream_write_number(struct stream_writer *writer, uint64_t number);
int stream_write_string(struct stream_writer *writer, const char *string);
int stream_write_end(struct stream_writer *writer, struct stream_totals totals);
void stream_writer_free(struct stream_writer *writer);

/* Owns nothing, so it needs no freeing.  `next` to `end` is the checked, unread part of a block. */
struct stream_reader {
	struct source *source;
	const uint8_t *next, *end;
	size_t block_size;
	uint32_t checksum;
	uint64_t body_size;
	unsigned version;
	bool ended;
};

/* Anything but a stream of this kind is an error. */
int stream_open(struct stream_reader *reader, struct source *source, enum stream_kind kind);

/* Returns 1 if the body has more bytes, and then next < end; 0 at its end; or -1. */
int stream_more(struct stream_reader *reader);

/* In all of these, the end of the body is an error. */
int stream_read(struct stream_reader *reader, void *data, size_t size);
int stream_read_number(struct stream_reader *reader, uint64_t *number);

/* A number above `limit` is damage, which the message calls `what`. */
int stream_read_bounded(
    struct stream_reader *reader, uint64_t limit, const char *what, uint64_t *number);

/* These grow as the bytes arrive, so a false size cannot claim memory. */
int stream_read_append(struct stream_reader *reader, struct buffer *to, uint64_t size);
int stream_read_pages(struct stream_reader *reader, struct pages *to, uint64_t count, size_t size);

/* Appends a string and its NUL. */
int stream_read_string(struct stream_reader *reader, struct buffer *to);

/* Checks that the body ends here, with these totals.  The source is then at what follows. */
int stream_read_end(struct stream_reader *reader, struct stream_totals totals);

#define stream_damaged(reader, ...) fail_damaged(source_name((reader)->source), __VA_ARGS__)

#endif
