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

/*
 * Reads `inputs` by `options`, and writes one stream to `output`, in little memory unless the
 * alphabet is open.  Returns 0 or -1.
 */
int sequence_pack(struct inputs *inputs, const struct read_options *options, struct output *output);

/* Checks the stream in `source`, and appends stream-info's `lines`.  Returns 0 or -1. */
int sequence_describe(struct source *source, struct buffer *lines);

/*
 * Writes the start of a reference stream's body to `writer`: the alphabet, all of `text`, and
 * SEQUENCE_TEXT_END.  Sets `totals` to its records and letters.  Returns 0 or -1.
 */
int sequence_write_text(
    struct stream_writer *writer, const struct text *text, struct stream_totals *totals);

/* A summary of a stream's text; a fragment lies between breaks.  Free its alphabet in any case. */
struct sequence_facts {
	struct alphabet alphabet;
	bool both_strands;
	struct stream_totals totals; /* records and letters */
	uint64_t files, breaks, fragments, longest_fragment;
};

/*
 * Opens `reader` on the reference stream in `source`, reads to the end of its text, and fills
 * `facts`.  If `bases` is not NULL and the alphabet is closed, that initialised text gets the
 * fragments, with breaks between them.  Returns 0 or -1.
 */
int sequence_read_text(struct source *source, struct stream_reader *reader,
    struct sequence_facts *facts, struct text *bases);

/* Appends stream-info's `lines` for `facts`.  Returns 0 or -1. */
int sequence_append_facts(const struct sequence_facts *facts, struct buffer *lines);

#endif
