/* The sequence stream of mawstream(5).  seqio/reader.h reads it. */
#ifndef SEQIO_SEQUENCE_STREAM_H
#define SEQIO_SEQUENCE_STREAM_H

#include "base/buffer.h"
#include "io/inputs.h"
#include "io/output.h"
#include "seqio/reader.h"

/* Each item starts with a number: its tag, plus SEQUENCE_TAGS times its value. */
enum sequence_tag {
	SEQUENCE_PART,
	SEQUENCE_RECORD,
	SEQUENCE_LETTERS,
	SEQUENCE_BREAKS,
	SEQUENCE_TAGS
};

/* A reference stream starts like a sequence stream; a part of this value ends its text. */
enum { SEQUENCE_TEXT_END = 1 };

/* The most letters or breaks in one item, and the most bytes that the letters take. */
enum { SEQUENCE_RUN_MAX = 1 << 16, SEQUENCE_PACKED_MAX = SEQUENCE_RUN_MAX * WIDE_BITS / 8 };

/* Writes all the input as one stream, in little memory unless its alphabet is open. */
int sequence_pack(struct inputs *inputs, const struct read_options *options, struct output *output);

/* Checks one stream to its end, and appends stream-info's lines. */
int sequence_describe(struct source *source, struct buffer *lines);

/* Writes the start of a reference stream's body: the alphabet, the whole text and its end. */
int sequence_write_text(
    struct stream_writer *writer, const struct text *text, struct stream_totals *totals);

/* What a stream's text is.  Whatever happens, its alphabet needs freeing. */
struct sequence_facts {
	struct alphabet alphabet;
	bool both_strands;
	struct stream_totals totals; /* records and letters */
	uint64_t files, breaks, fragments, longest_fragment;
};

/*
 * Opens a reference stream, and reads it up to the end of its text.  If `bases` is not NULL and the
 * alphabet is closed, that initialised text gets its fragments, with breaks between them.
 */
int sequence_read_text(struct source *source, struct stream_reader *reader,
    struct sequence_facts *facts, struct text *bases);
int sequence_append_facts(const struct sequence_facts *facts, struct buffer *lines);

#endif
