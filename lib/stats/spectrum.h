/* A spectrum: how many strings have each value, which is their length or their count. */
#ifndef STATS_SPECTRUM_H
#define STATS_SPECTRUM_H

#include <stddef.h>
#include <stdint.h>

enum { SPECTRUM_SMALL = 1 << 12 };

struct spectrum_row {
	uint64_t value, count, gc; /* `count` strings have the value, with `gc` Gs and Cs in all */
};

/* An all-zero struct is empty.  A small value has the row of that index; others are appended. */
struct spectrum {
	struct spectrum_row *rows;
	size_t row_count, capacity;
	size_t end; /* of the rows in use, while strings are added */
};

/* Adds to `spectrum` a string that has `value`, and `gc` Gs and Cs.  Returns 0 or -1. */
int spectrum_add(struct spectrum *spectrum, uint64_t value, uint64_t gc);

/* Leaves `row_count` rows in `spectrum`, ascending and none empty.  Adding then starts anew. */
void spectrum_finish(struct spectrum *spectrum);

/* Releases what `spectrum` holds, and leaves it empty. */
void spectrum_free(struct spectrum *spectrum);

#endif
