/* How many strings there are of each length, and how many of their letters are G or C. */
#ifndef STATS_SPECTRUM_H
#define STATS_SPECTRUM_H

#include <stddef.h>
#include <stdint.h>

enum { SPECTRUM_SHORT = 1 << 12 };

struct spectrum_row {
	uint64_t length, count, gc;
};

/* An all-zero struct is empty.  Row i is for length i among the short ones; others are appended. */
struct spectrum {
	struct spectrum_row *rows;
	size_t row_count, capacity;
	size_t short_end; /* above every short length that was added */
	size_t long_count;
};

int spectrum_add(struct spectrum *spectrum, uint64_t length, uint64_t gc);

/* Leaves the first `row_count` rows by ascending length, none empty.  Nothing more may be added. */
void spectrum_finish(struct spectrum *spectrum);

/* Empties a finished spectrum for reuse. */
void spectrum_clear(struct spectrum *spectrum);
void spectrum_free(struct spectrum *spectrum);

#endif
