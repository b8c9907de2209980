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

/* Returns the name of `kind`: "sequence", "words", "cdawg", "rle", "isaw" or "reference". */
const char *stream_kind_name(enum stream_kind kind);

/* Returns the version of `kind` that we write.  Readers take it and all before it, from 1. */
unsigned stream_kind_version(enum stream_kind kind);

/* Returns whether the sequence reader takes streams of this `kind`. */
static inline bool
stream_holds_sequences(enum stream_kind kind)
{
	return kind == STREAM_SEQUENCE || kind == STREAM_REFERENCE;
}

/* Peeks at `source` for the `kind`, or STREAM_NONE, and `version` of a stream.  0 or -1. */
int stream_sniff(struct source *source, enum stream_kind *kind, unsigned *version);

/* Fails for a `source` of kind `found`, naming the command that makes it `wanted`.  Returns -1. */
int stream_refuse(const struct source *source, enum stream_kind found, enum stream_kind wanted);

/* Starts a stream of `kind` on `output`, which is no terminal.  Returns its writer, or NULL. */
struct stream_writer *stream_create(struct output *output, enum stream_kind kind);

/* Appends `size` bytes of `data` to the body.  0 or -1. */
int stream_write(struct stream_writer *writer, const void *data, size_t size);

/* Appends `number` to the body, at seven bits a byte.  0 or -1. */
int stream_write_number(struct stream_writer *writer, uint64_t number);

/* Appends the length of `string`, and then its bytes.  0 or -1. */
int stream_write_string(struct stream_writer *writer, const char *string);

/* Writes the last block, and the end marker with `totals`.  0 or -1. */
int stream_write_end(struct stream_writer *writer, struct stream_totals totals);

/* Frees `writer`, which may be NULL, and writes nothing. */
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

/* Starts `reader` on `source`, where anything but a stream of `kind` is an error.  0 or -1. */
int stream_open(struct stream_reader *reader, struct source *source, enum stream_kind kind);

/* Returns 1 if the body has more bytes, and then next < end in `reader`; 0 at its end; or -1. */
int stream_more(struct stream_reader *reader);

/* Reads `size` bytes into `data`.  0 or -1: here and below, the end of the body is an error. */
int stream_read(struct stream_reader *reader, void *data, size_t size);

/* Reads a `number` as stream_write_number wrote it.  0 or -1. */
int stream_read_number(struct stream_reader *reader, uint64_t *number);

/* Reads a `number`.  One above `limit` is damage, which the message calls `what`.  0 or -1. */
int stream_read_bounded(
    struct stream_reader *reader, uint64_t limit, const char *what, uint64_t *number);

/* Appends `size` bytes to `to` as they arrive, so that a false size claims no memory.  0 or -1. */
int stream_read_append(struct stream_reader *reader, struct buffer *to, uint64_t size);

/* Reads `count` items of `size` bytes into `to`, which grows as they arrive.  0 or -1. */
int stream_read_pages(struct stream_reader *reader, struct pages *to, uint64_t count, size_t size);

/* Reads a string, and appends it to `to` with a NUL.  0 or -1. */
int stream_read_string(struct stream_reader *reader, struct buffer *to);

/* Checks that the body ends here with `totals`, and moves the source past the stream.  0 or -1. */
int stream_read_end(struct stream_reader *reader, struct stream_totals totals);

/* Fails with a message, as for printf, on the damage that `reader` has met.  Is -1. */
#define stream_damaged(reader, ...) fail_damaged(source_name((reader)->source), __VA_ARGS__)

#endif
