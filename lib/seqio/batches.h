/* Works through an input of any size in batches, reading the next while one is in use. */
#ifndef SEQIO_BATCHES_H
#define SEQIO_BATCHES_H

#include <stddef.h>
#include <stdint.h>

#include "seqio/reader.h"
#include "seq/text.h"

/*
 * The words of one file that start from `start` to `end`.  The text goes on for as far as they can
 * reach.  Each file comes in one batch or more, in order, even if it is empty.
 */
struct batch {
	const struct text *text;
	uint64_t start, end;
	size_t file;
};

typedef int batch_function(void *context, const struct batch *batch);

struct batches {
	struct reader *reader;
	struct text *text; /* the reader's */
	unsigned threads;
	size_t first_file; /* those before it are passed over, and must have been read */
	uint64_t reach;    /* the longest word of interest */
};

/*
 * Reads until the text has `size` positions, or the input ends; a growing alphabet is read to the
 * end and closed.  The text then has its final alphabet.  Returns 1, 0 if nothing is left, or -1.
 */
int batches_read_ahead(const struct batches *batches, uint64_t size);

/* Hands over what the text holds and the rest of the input.  It follows batches_read_ahead. */
int batches_run(const struct batches *batches, batch_function *function, void *context);

#endif
