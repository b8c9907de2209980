/* Reading and writing BED. */
#ifndef SEQIO_BED_H
#define SEQIO_BED_H

#include <stdbool.h>

#include "io/source.h"
#include "seq/layout.h"

/* Set `source`, and leave the rest zero. */
struct bed_reader {
	struct source *source;
	bool past_header;
};

enum bed_line { BED_END, BED_INTERVAL, BED_OTHER };

/*
 * Reads one line, so that the caller can act before input is awaited, and returns what it was, or
 * -1.  Blank lines, comments, track and browser lines and one row of column names are BED_OTHER.
 * An interval is not reversed, and its name lasts until the next call.
 */
int bed_read(struct bed_reader *reader, struct place *interval);

/* The first three columns, and the last two of BED6; the caller appends what lies between. */
int bed_append_interval(struct buffer *to, const struct place *place);
int bed_append_strand(struct buffer *to, const struct place *place);

#endif
