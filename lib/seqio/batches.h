/* Works through an input of any size in batches, reading the next while one is in use. */
#ifndef SEQIO_BATCHES_H
#define SEQIO_BATCHES_H

#include <stddef.h>
#include <stdint.h>

#include "seq/text.h"
#include "seqio/reader.h"

/*
 * The words of one file that start from `start` to `end`.  The text goes on for as far as they can
 * reach.  Each file comes in one batch or more, in order, even if it is empty.
 */
struct batch {
	const struct text *text;
	uint64_t start, end;
	size_t file;
	uint64_t records_before; /* those that have left the text, if it lists any */
};

/* Works on `batch` for the caller whose `context` it is.  Returns 0 or -1. */
typedef int batch_function(void *context, struct batch *batch);

/*
 * Set the first five members, or leave them zero:
 *
 *	struct batches batches = {.threads = 2, .reach = 12};
 *	bool failed = batches_open(&batches, inputs, options) ||
 *	    batches_run(&batches, count, counts);
 *
 *	batches_close(&batches);
 */
struct batches {
	unsigned threads;
	/*
	 * The longest word of interest.  With 0, a batch is all that has been read, of whichever
	 * files; and the function may lower its `end` to get the rest of an open record again.
	 */
	uint64_t reach;
	bool growing;  /* an open alphabet may grow between batches; else all is one batch */
	uint64_t size; /* the positions that are read for a batch, if that is more than usual */
	struct read_plan plan;

	struct reader *reader;
	struct text text;
};

/*
 * Reads `inputs` by `options` until the text of `batches` has its alphabet and strands.  Returns 0
 * or -1, and needs batches_close either way.
 */
int batches_open(
    struct batches *batches, struct inputs *inputs, const struct read_options *options);

/* Frees the reader and the text of `batches`. */
void batches_close(struct batches *batches);

/* Reads until the text of `batches` has `size` positions.  Returns 1, 0 at the end, or -1. */
int batches_read_ahead(struct batches *batches, uint64_t size);

/*
 * Calls `function` with `context` for each batch of `batches`, from what the text holds already to
 * the end of the input.  The last batch has no open record.  Returns 0 or -1.
 */
int batches_run(struct batches *batches, batch_function *function, void *context);

#endif
