/* The reads of a filter, one at a time with their matches, from one side or from two mate sides. */
#ifndef READFILTER_READ_INPUT_H
#define READFILTER_READ_INPUT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "io/inputs.h"
#include "readfilter/read_matcher.h"

/* How much of a read, or of a pair, matches. */
struct read_score {
	uint64_t places, covered; /* as in struct read_matches */
	uint64_t symbols;
};

/* A record.  The pointers last until its side is peeked at after it has been taken. */
struct read {
	const char *file, *name;
	size_t name_length; /* without the /1 or /2 that the reader gives to an alignment */
	const uint8_t *original;
	size_t size;
	unsigned flags; /* as in SAM; 0 if it is no alignment */
	struct read_score score;
};

/* Files that are read one after another: all of them, or those of the first or the second mates. */
struct read_side {
	const char **paths;
	size_t path_count;
	struct record_queue *queue;
	const struct chunk *chunk;    /* NULL after the last */
	size_t next, part;            /* the chunk's record at hand, and its file */
	struct read_matches *matches; /* by record, once the chunk is `matched` */
	size_t match_capacity;
	bool matched;
};

/* An all-zero struct may be closed. */
struct read_input {
	struct read_matcher *matcher; /* set it before the first peek */
	struct read_side sides[2];
	unsigned side_count;
	bool aligned;                   /* the reads are SAM, BAM or CRAM */
	const struct originals *origin; /* the format and the header of the first side */
};

/*
 * Opens `files`, to read by `options`, and waits for the first chunk of each side.  If they are
 * `paired`, they are mate files two by two; but one file has both mates, and so has each file of
 * alignments unless the first two start with the same read.  Returns 0 or -1.
 */
int read_input_open(struct read_input *input, const struct inputs *files,
    const struct read_options *options, bool paired);

/* Sets `read` to the one at hand in side `number` of `input`.  Returns 1, 0 at the end, or -1. */
int read_input_peek(struct read_input *input, unsigned number, struct read *read);

/* Moves side `number` of `input` past the read that a peek has shown. */
static inline void
read_input_take(struct read_input *input, unsigned number)
{
	input->sides[number].next++;
}

/* Stops reading, and releases what `input` holds. */
void read_input_close(struct read_input *input);

#endif
