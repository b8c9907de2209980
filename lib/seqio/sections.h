/*
 * Parses a large, uncompressed file on several threads.  A few megabytes at a time are cut into
 * sections, each of which becomes a text of its own, and those are joined in order.  Only plain
 * input is read in this way: whole records or lines that call for no message and no mending.  At
 * anything else a section stops, and the later ones are discarded; so every warning and error still
 * comes from the format's step function (parser.h), with its line number.
 */
#ifndef SEQIO_SECTIONS_H
#define SEQIO_SECTIONS_H

#include "seqio/parser.h"

struct section {
	_Alignas(CACHE_LINE) const uint8_t *data;
	size_t size, used; /* in bytes: all of it, and what has been parsed */
	bool starts_line;
	uint64_t line_ends; /* among the used bytes */

	struct text text; /* its first record continues the one that is open before it */
	struct encoder encoder;
	size_t *starts; /* of the `record_count` others, in `data` */
	size_t record_count, capacity;
};

/* What a format supplies to be read in sections. */
struct section_format {
	/*
	 * Returns a guess of where a section can start, from offset `at` on in the `size` bytes of
	 * `data`.  It is at most `size`.  A wrong guess only makes the section before it stop
	 * short.
	 */
	size_t (*find_start)(const uint8_t *data, size_t size, size_t at);

	/* Parses as much of `section` as is plain, and moves its `used` on.  Returns 0 or -1. */
	int (*parse)(struct section *section);

	/* Returns whether `parser` is at the start of a line; NULL if it always is between steps.
	 */
	bool (*at_line_start)(const struct parser *parser);

	/* Tells `parser` that the bytes used of `section` have been read for it; may be NULL. */
	void (*resume)(struct parser *parser, const struct section *section);
};

/*
 * Begins a record in `section` whose header is the `length` bytes from `used` on, with the > or @
 * and without the line end.  It leaves `used` as it is.  Returns 1; 0 if the header has a NUL; or
 * -1.
 */
int section_begin_record(struct section *section, size_t length);

/* The sections of one reader, which are used again.  An all-zero struct is ready. */
struct sections {
	struct section *items;
	size_t count;
};

/*
 * Reads on in the file of `parser`, which is inside a record, by way of `sections` on `threads`.
 * Returns 1 if it has read a good deal and should be called again; 0 if the rest of the file is
 * left to the format's own step function, though some may have been read; or -1.
 */
int sections_read(struct sections *sections, struct parser *parser,
    const struct section_format *format, unsigned threads);

/* Frees what `sections` holds, and leaves it ready. */
void sections_free(struct sections *sections);

#endif
