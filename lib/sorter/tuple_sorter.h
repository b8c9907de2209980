/*
 * The external sorter: it sorts any number of tuples in bounded memory.  A tuple is a few 64-bit
 * numbers, which are compared in turn; its width is how many.  A sorter holds several kinds of
 * tuple, each of one width, which share its memory.  Each thread sorts its own runs, those that
 * memory cannot keep go to a temporary file, and reading merges them.
 *
 *	uint64_t *tuple = tuple_sorter_add(sorter, thread, kind);   and fill it in
 *	tuple_sorter_close(sorter);
 *	tuple_sorter_start(sorter, kind);
 *	while (tuple_sorter_next(sorter, &sorted) > 0)
 */
#ifndef SORTER_TUPLE_SORTER_H
#define SORTER_TUPLE_SORTER_H

#include <stddef.h>
#include <stdint.h>

enum { TUPLE_KINDS = 40, TUPLE_ALL_KINDS = TUPLE_KINDS, TUPLE_SORTER_LEAST = 2 << 20 };

struct tuple_sorter_plan {
	size_t widths[TUPLE_KINDS];
	unsigned threads;      /* that add tuples */
	uint64_t memory;       /* in bytes; less than TUPLE_SORTER_LEAST counts as that */
	const char *directory; /* of the temporary file; NULL for the default */
};

struct tuple_sorter;

/* Returns an empty sorter that follows `plan`, or NULL. */
struct tuple_sorter *tuple_sorter_new(const struct tuple_sorter_plan *plan);

/* Empties a closed `sorter`, so that tuples may be added again. */
void tuple_sorter_clear(struct tuple_sorter *sorter);

/* Releases `sorter`, which may be NULL. */
void tuple_sorter_free(struct tuple_sorter *sorter);

/* Returns room in `sorter` for a tuple of `kind`, for `thread` to fill before its next; or NULL. */
uint64_t *tuple_sorter_add(struct tuple_sorter *sorter, unsigned thread, unsigned kind);

/* Ends the adding to `sorter`, and sorts its last runs so that it can be read.  Returns 0 or -1. */
int tuple_sorter_close(struct tuple_sorter *sorter);

/* Returns the most bytes of memory, not of disk, that a closed `sorter` takes while it is read. */
uint64_t tuple_sorter_memory(const struct tuple_sorter *sorter);

/*
 * Begins to read, or to read again, the tuples of `kind` in a closed `sorter`, in ascending order.
 * Among TUPLE_ALL_KINDS, a tuple comes before the wider ones that start with it.  Returns 0 or -1.
 */
int tuple_sorter_start(struct tuple_sorter *sorter, unsigned kind);

/* Points `tuple` at the next of `sorter`, until the next call.  Returns 1, 0 at the end, or -1. */
int tuple_sorter_next(struct tuple_sorter *sorter, const uint64_t **tuple);

/* Returns the width of the tuple that `sorter` gave last. */
size_t tuple_sorter_width(const struct tuple_sorter *sorter);

#endif
