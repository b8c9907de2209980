/* Prints a finished spectrum, as tab-separated values or as a chart for a terminal. */
#ifndef STATS_SPECTRUM_TABLE_H
#define STATS_SPECTRUM_TABLE_H

#include <stdbool.h>

#include "base/buffer.h"
#include "stats/spectrum.h"

struct spectrum_style {
	bool bars;
	bool by_count; /* the values are the words' counts, not their lengths, and GC is left out */
	bool has_gc;   /* else the GC column says NA */
};

/* Appends the titles of a table in `style` to `to`.  Returns 0 or -1. */
int spectrum_append_header(struct buffer *to, struct spectrum_style style);

/* Appends the rows of `spectrum` in `style` to `to`; a chart ends with totals.  Returns 0 or -1. */
int spectrum_append_rows(
    struct buffer *to, const struct spectrum *spectrum, struct spectrum_style style);

#endif
