/*
 * The RLE stream.  After the alphabet come entries, each starting with a number.  0 begins a
 * record, whose name and origin follow.  1 adds the symbol that follows to a text alphabet.  Any
 * other is a run: 16 times (1 for breaks, or 2 + the letter's code), plus its length, or plus 0 if
 * the length follows.  The totals are the runs of letters, and the letters.
 */
#ifndef SEQIO_RLE_STREAM_H
#define SEQIO_RLE_STREAM_H

#include "seqio/run_pipe.h"
#include "io/stream.h"

/* The context of rle_stream_consumer.  Set `output`, and free `stream` afterwards. */
struct rle_writer {
	struct output *output;
	struct stream_writer *stream;
	unsigned announced; /* letters */
};

extern const struct consumer rle_stream_consumer;

/* Ends the stream of a feed that has had an input. */
int rle_write_end(struct feed *feed);

struct rle_reader {
	struct stream_reader stream;
	struct alphabet alphabet;
	bool both_strands;
	uint8_t codes[ALPHABET_MAX]; /* the feed's, for each of the stream's */
	unsigned previous;           /* the kind of the last run of the open record, or 0 */
	struct stream_totals totals;
};

/* Reads the alphabet and strands.  The caller may then turn on both strands. */
int rle_read_start(struct rle_reader *reader, struct source *source);

/* Feeds the rest of the stream, and checks its end. */
int rle_read_runs(struct rle_reader *reader, struct feed *feed);

/* Checks one stream, and appends its facts for stream-info. */
int rle_describe(struct source *source, struct buffer *facts);

#endif
