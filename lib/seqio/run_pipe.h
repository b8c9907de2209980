/*
 * The way of runs from an input (a stream, sequences, run notation) to a consumer.  It pools the
 * inputs' alphabets, merges equal neighbours, keeps to the limits, and holds only one batch.
 */
#ifndef SEQIO_RUN_PIPE_H
#define SEQIO_RUN_PIPE_H

#include <inttypes.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "seqio/reader.h"
#include "seq/alphabet.h"

/* In place of a letter's code. */
enum { RUN_BREAK = ALPHABET_MAX };
enum { FEED_BATCH = 1024 };

#define EXPONENT_MAX (UINT64_C(1) << 62)

/* Leaves room in 64 bits for the breaks between records, and for a word's last letter. */
#define SYMBOLS_MAX UINT64_C(18000000000000000000)

struct fed_run {
	uint64_t length;
	unsigned letter;
};

struct feed;

/* A text alphabet may have grown between any two calls.  All but `add_runs` may be NULL. */
struct consumer {
	int (*start)(struct feed *feed); /* once the alphabet and strands are known */
	int (*begin_record)(struct feed *feed, const char *name, uint64_t origin);
	int (*add_runs)(struct feed *feed, const struct fed_run *runs, size_t count);
	int (*end_record)(struct feed *feed);
};

/* Set the first two members, and leave the rest zero. */
struct feed {
	const struct consumer *consumer;
	void *context;

	struct alphabet alphabet; /* a text alphabet is in the order of arrival */
	bool both_strands;
	uint64_t records, runs, letters; /* passed on so far; `runs` are of letters */

	const char *file; /* for messages; the producer keeps these up to date */
	uint64_t line;    /* 0 for none */

	bool open;
	uint64_t symbols, room; /* `room` is what the open record's coordinates allow */
	size_t count;
	struct fed_run batch[FEED_BATCH];
};

/* Records an error that names the file and the line.  Returns -1. */
int feed_fail(const struct feed *feed, const char *format, ...) PRINTF_LIKE(2, 3);

/* An input's alphabet and strands, which must agree with those before it. */
int feed_begin_input(struct feed *feed, const struct alphabet *alphabet, bool both_strands);

/* The code of one of the input's letters, which a text alphabet gains if need be; or -1. */
int feed_letter(struct feed *feed, uint32_t symbol);

/* Beginning a record ends the one before. */
int feed_begin_record(struct feed *feed, const char *name, uint64_t origin);
int feed_end_record(struct feed *feed);

/* Adds to the open record.  `length` is not 0. */
int feed_run(struct feed *feed, unsigned letter, uint64_t length);

/* Feeds all the remaining inputs, which are sequences, in constant memory. */
int feed_sequences(struct feed *feed, struct inputs *inputs, const struct read_options *options);

#endif
