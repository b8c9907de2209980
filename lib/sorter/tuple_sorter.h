/*
 * Sorts any number of tuples in bounded memory.  A tuple is a few 64-bit numbers, compared in
 * turn.  There are several kinds, each of one width, which share the memory and are sorted apart.
 * Each thread sorts its own runs; those that memory cannot keep go to a temporary file.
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

enum { TUPLE_KINDS = 40, TUPLE_SORTER_LEAST = 2 << 20 };

struct tuple_sorter_plan {
	size_t widths[TUPLE_KINDS];
	unsigned threads;
	uint64_t memory; /* less than TUPLE_SORTER_LEAST counts as that */
	const char *directory;
};

struct tuple_sorter;

struct tuple_sorter *tuple_sorter_new(const struct tuple_sorter_plan *plan);
void tuple_sorter_free(struct tuple_sorter *sorter);

/* Room for one tuple, which must be filled before the thread's next call; or NULL. */
uint64_t *tuple_sorter_add(struct tuple_sorter *sorter, unsigned thread, unsigned kind);

/* After the last tuple.  From then on the sorter takes at most the bytes that the second gives. */
int tuple_sorter_close(struct tuple_sorter *sorter);
uint64_t tuple_sorter_memory(const struct tuple_sorter *sorter);

/* Begins to read one kind, in ascending order. */
int tuple_sorter_start(struct tuple_sorter *sorter, unsigned kind);

/* Returns 1, 0 at the end, or -1.  The tuple lasts until the next call. */
int tuple_sorter_next(struct tuple_sorter *sorter, const uint64_t **tuple);

#endif
