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
 * Reads one line of `reader`, so that the caller can act before more input is awaited.  Returns its
 * enum bed_line, or -1.  Blank lines, comments, track and browser lines and one row of column names
 * are BED_OTHER.  The name in `interval` lasts until the next call.
 */
int bed_read(struct bed_reader *reader, struct place *interval);

/* Appends the first three columns for `place`, and a tab, to `to`.  Returns 0 or -1. */
int bed_append_interval(struct buffer *to, const struct place *place);

/* Ends a line of BED6 in `to` with `score` and the strand of `place`.  Returns 0 or -1. */
int bed_append_strand(struct buffer *to, uint64_t score, const struct place *place);

#endif
