/* Prints a finished spectrum, as tab-separated values or as a chart for a terminal. */
#ifndef STATS_SPECTRUM_TABLE_H
#define STATS_SPECTRUM_TABLE_H

#include <stdbool.h>

#include "base/buffer.h"
#include "stats/spectrum.h"

struct spectrum_style {
	bool bars;
	bool has_gc;
};

int spectrum_append_header(struct buffer *to, struct spectrum_style style);

/* A chart ends with the totals. */
int spectrum_append_rows(
    struct buffer *to, const struct spectrum *spectrum, struct spectrum_style style);

#endif
