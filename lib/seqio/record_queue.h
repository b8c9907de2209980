/* Whole records with their originals, a chunk at a time, read ahead on a thread. */
#ifndef SEQIO_RECORD_QUEUE_H
#define SEQIO_RECORD_QUEUE_H

#include <stddef.h>

#include "seq/text.h"
#include "seqio/originals.h"
#include "seqio/read_options.h"

/* The text has the sequences of `records`, and may go on with a part of one more record. */
struct chunk {
	struct text text;
	struct originals records;
};

struct record_queue;

/*
 * Returns a queue of the `count` files in `paths`, or of standard input if there are none; or NULL.
 * It reads by `options`, and decompresses on `threads`.  The paths must outlive it.
 */
struct record_queue *record_queue_start(
    const char *const *paths, size_t count, const struct read_options *options, unsigned threads);

/* Frees `queue`, which may be NULL, and adds the traits of what it read to the options' `seen`. */
void record_queue_stop(struct record_queue *queue);

/*
 * Sets `chunk` to the next one or more records of `queue`, which last until the next call.  `mate`
 * is the queue of the other mate file, or NULL.  Files that are whole but have no record give one
 * chunk of none, whose text has an alphabet.  Returns 1, 0 at the end, or -1.
 */
int record_queue_next(
    struct record_queue *queue, struct record_queue *mate, const struct chunk **chunk);

/*
 * Returns the format and the headers of `queue`'s input, once a chunk has come; use nothing else.
 */
const struct originals *record_queue_origin(const struct record_queue *queue);

#endif
