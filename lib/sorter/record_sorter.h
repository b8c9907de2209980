/*
 * Sorts any number of records in bounded memory.  A record is a few 64-bit numbers, compared in
 * turn.  There are several kinds, each of one width, which share the memory and are sorted apart.
 * Each thread sorts its own runs; those that memory cannot keep go to a temporary file.
 *
 *	uint64_t *record = record_sorter_add(sorter, thread, kind);   and fill it in
 *	record_sorter_close(sorter);
 *	record_sorter_start(sorter, kind);
 *	while (record_sorter_next(sorter, &sorted) > 0)
 */
#ifndef SORTER_RECORD_SORTER_H
#define SORTER_RECORD_SORTER_H

#include <stddef.h>
#include <stdint.h>

enum { RECORD_KINDS = 40, RECORD_SORTER_LEAST = 2 << 20 };

struct record_sorter_plan {
	size_t widths[RECORD_KINDS];
	unsigned threads;
	uint64_t memory; /* less than RECORD_SORTER_LEAST counts as that */
	const char *directory;
};

struct record_sorter;

struct record_sorter *record_sorter_new(const struct record_sorter_plan *plan);
void record_sorter_free(struct record_sorter *sorter);

/* Room for one record, which must be filled before the thread's next call; or NULL. */
uint64_t *record_sorter_add(struct record_sorter *sorter, unsigned thread, unsigned kind);

/* After the last record.  From then on the sorter takes at most the bytes that the second gives. */
int record_sorter_close(struct record_sorter *sorter);
uint64_t record_sorter_memory(const struct record_sorter *sorter);

/* Begins to read one kind, in ascending order. */
int record_sorter_start(struct record_sorter *sorter, unsigned kind);

/* Returns 1, 0 at the end, or -1.  The record lasts until the next call. */
int record_sorter_next(struct record_sorter *sorter, const uint64_t **record);

#endif
