/*
 * The way of runs from an input (a stream, sequences, run notation) to a sink.  It pools the
 * inputs' alphabets, merges equal neighbours, keeps to the limits, and holds only one batch.
 */
#ifndef RUNS_RUN_PIPE_H
#define RUNS_RUN_PIPE_H

#include <inttypes.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "seq/alphabet.h"
#include "seqio/reader.h"

/* In place of a letter's code. */
enum { RUN_BREAK = WIDE_LETTERS };
enum { RUN_BATCH = 1024 };

#define EXPONENT_MAX (UINT64_C(1) << 62)

/* Leaves room in 64 bits for the breaks between records, and for a word's last letter. */
#define SYMBOLS_MAX UINT64_C(18000000000000000000)

struct symbol_run {
	uint64_t length;
	unsigned letter;
};

struct run_pipe;

/* An open alphabet may have grown between any two calls.  Any member may be NULL. */
struct run_sink {
	int (*start)(struct run_pipe *pipe); /* once the alphabet and strands are known */
	int (*begin_record)(struct run_pipe *pipe, const char *name, uint64_t origin);
	int (*add_runs)(struct run_pipe *pipe, const struct symbol_run *runs, size_t count);
	int (*end_record)(struct run_pipe *pipe);
};

/* Set the first four members, and leave the rest zero.  In the end its alphabet needs freeing. */
struct run_pipe {
	const struct run_sink *sink;
	void *context;
	bool converting, coordinates; /* as in struct read_plan */

	struct alphabet alphabet; /* an open alphabet is in the order of arrival */
	bool both_strands;
	uint64_t records, runs, letters; /* passed on so far; `runs` are of letters */

	struct location where; /* for messages; the producer keeps it up to date */

	bool open;
	uint64_t symbols, room; /* `room` is what the open record's coordinates allow */
	size_t count;
	struct symbol_run batch[RUN_BATCH];
};

/*
 * Gives `pipe` an input's `alphabet` and `both_strands`, which must agree with earlier inputs'.
 * Returns 0 or -1.
 */
int run_pipe_begin_input(struct run_pipe *pipe, const struct alphabet *alphabet, bool both_strands);

/* Returns the code in `pipe` of the letter `code` of `alphabet`, adding it if need be; or -1. */
int run_pipe_letter(struct run_pipe *pipe, const struct alphabet *alphabet, unsigned code);

/* Ends the open record of `pipe`, and begins `name` at coordinate `origin`.  Returns 0 or -1. */
int run_pipe_begin_record(struct run_pipe *pipe, const char *name, uint64_t origin);

/* Ends the open record of `pipe`, if any.  Returns 0 or -1. */
int run_pipe_end_record(struct run_pipe *pipe);

/* Adds `length` copies, not 0, of `letter` to the open record of `pipe`.  Returns 0 or -1. */
int run_pipe_add(struct run_pipe *pipe, unsigned letter, uint64_t length);

/*
 * Reads the sequences in `inputs` by `options`, up to an RLE stream, and passes their runs to
 * `pipe` in constant memory.  Returns 0 or -1.
 */
int run_pipe_read_sequences(
    struct run_pipe *pipe, struct inputs *inputs, const struct read_options *options);

/*
 * Passes all the run notation in `source` to `pipe`, in constant memory, on `both_strands` or one.
 * If the `given` alphabet is unknown, it is detected as for lines with no header.  Returns 0 or -1.
 */
int run_pipe_read_notation(
    struct run_pipe *pipe, struct source *source, const struct alphabet *given, bool both_strands);

#endif
