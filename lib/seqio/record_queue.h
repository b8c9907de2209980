/*
 * Whole records with their originals, a chunk at a time, read ahead on a thread.  Two mate files
 * each get a queue.  One writer may feed both through FIFOs, and would wait for ever on a full one
 * while we wait for the other; so a queue grows for as long as its mate is starved.
 */
#ifndef SEQIO_RECORD_QUEUE_H
#define SEQIO_RECORD_QUEUE_H

#include <stdbool.h>
#include <stddef.h>

#include "seq/text.h"
#include "seqio/originals.h"
#include "seqio/read_options.h"

/* The text may go on with a part of one more record. */
struct chunk {
	struct text text;
	struct originals records;
	struct chunk *next;
};

struct record_queue;

/* With no paths it reads standard input. */
struct record_queue *record_queue_start(
    const char *const *paths, size_t count, const struct read_options *options, unsigned threads);

/* The traits of what was read go to the options' `seen`. */
void record_queue_stop(struct record_queue *queue);

/*
 * Returns 1 and a chunk of at least one record, which lasts until the next call; 0 at the end; or
 * -1.  `mate` may be NULL.
 */
int record_queue_next(
    struct record_queue *queue, struct record_queue *mate, const struct chunk **chunk);

/* After the first chunk: only the format and the headers may be used. */
const struct originals *record_queue_origin(const struct record_queue *queue);

#endif
