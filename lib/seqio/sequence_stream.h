/* The sequence stream of mawstream(5).  format/reader.h reads it. */
#ifndef SEQIO_SEQUENCE_STREAM_H
#define SEQIO_SEQUENCE_STREAM_H

#include "base/buffer.h"
#include "seqio/reader.h"
#include "io/inputs.h"
#include "io/output.h"

/* Each item starts with a number: its tag, plus SEQUENCE_TAGS times its value. */
enum sequence_tag {
	SEQUENCE_PART,
	SEQUENCE_RECORD,
	SEQUENCE_LETTERS,
	SEQUENCE_BREAKS,
	SEQUENCE_TAGS
};

/* The most letters or breaks in one item. */
enum { SEQUENCE_RUN_MAX = 1 << 16 };

/* Writes all the input as one stream, in little memory unless its alphabet is text. */
int sequence_pack(struct inputs *inputs, const struct read_options *options, struct output *output);

/* Checks one stream to its end, and appends stream-info's lines. */
int sequence_describe(struct source *source, struct buffer *facts);

#endif
