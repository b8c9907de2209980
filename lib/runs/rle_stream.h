/*
 * The RLE stream.  After the alphabet come entries, each starting with a number.  0 begins a
 * record, whose name and origin follow.  1 adds the letter that follows to an open alphabet.  Any
 * other is a run: 16 times (1 for breaks, or 2 + the letter's code), plus its length, or plus 0 if
 * the length follows.  The totals are the runs of letters, and the letters.
 */
#ifndef RUNS_RLE_STREAM_H
#define RUNS_RLE_STREAM_H

#include "io/stream.h"
#include "runs/run_pipe.h"

/* The context of rle_stream_sink.  Set `output`, and free `stream` afterwards. */
struct rle_writer {
	struct output *output;
	struct stream_writer *stream;
	unsigned announced; /* letters */
};

extern const struct run_sink rle_stream_sink;

/* Ends the stream that `pipe`, which has had an input, writes to.  Returns 0 or -1. */
int rle_write_end(struct run_pipe *pipe);

struct rle_reader {
	struct stream_reader stream;
	struct alphabet alphabet;
	bool both_strands;
	uint32_t *codes; /* the pipe's, for each of the stream's */
	size_t code_capacity;
	unsigned previous; /* the kind of the last run of the open record, or 0 */
	struct stream_totals totals;
};

/*
 * Opens `reader` on `source`, and reads the alphabet and strands; the caller may then turn on both
 * strands.  Returns 0 or -1, and needs rle_reader_free either way.
 */
int rle_read_start(struct rle_reader *reader, struct source *source);

/* Frees what `reader` holds. */
void rle_reader_free(struct rle_reader *reader);

/* Passes the rest of `reader`'s stream to `pipe`, and checks its end.  Returns 0 or -1. */
int rle_read_runs(struct rle_reader *reader, struct run_pipe *pipe);

/* Checks the stream in `source`, and appends stream-info's lines to `facts`.  Returns 0 or -1. */
int rle_describe(struct source *source, struct buffer *facts);

#endif
