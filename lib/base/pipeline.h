/*
 * Reading ahead.  A thread fills items, such as blocks of bytes or batches of records, while the
 * caller takes them in order, works on them on all threads (tasks.h), and writes in order
 * (ordered.h).  Items are used again, so their memory is allocated once.
 */
#ifndef BASE_PIPELINE_H
#define BASE_PIPELINE_H

#include <stdbool.h>
#include <stddef.h>

/* How a pipeline's items are made. */
struct producer {
	/*
	 * Fills an item that is all zero, or as it was last used.  Returns 1, 0 at the end, or -1.
	 */
	int (*fill)(void *context, void *item);
	void (*release)(void *item); /* frees what an item points to; may be NULL */
	size_t item_size;
	bool
	    needs_thread; /* without one it is an error; otherwise pipeline_next does the filling */
};

struct pipeline;

/*
 * Returns a pipeline that calls `producer` with `context`, or NULL.  It runs up to `ahead` items
 * ahead of the one in use; with 0 it has no thread.
 */
struct pipeline *pipeline_start(const struct producer *producer, void *context, size_t ahead);

/*
 * Sets `item` to the next item of `pipeline`, which lasts until the next call.  Returns 1, 0 at the
 * end, or -1.  `mate` is NULL, or a pipeline that is read in step with this one.  One writer may
 * feed both through FIFOs, and wait for room in the mate's while we wait for ours; so the mate may
 * run further ahead for as long as we are starved.
 */
int pipeline_next(struct pipeline *pipeline, struct pipeline *mate, void **item);

/* Waits for the item that is being filled, and frees `pipeline`, which may be NULL. */
void pipeline_stop(struct pipeline *pipeline);

#endif
