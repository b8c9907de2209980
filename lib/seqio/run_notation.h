/* Reading run notation: a record a line, and blanks between its runs, as in "a c^1000000 b^2". */
#ifndef SEQIO_RUN_NOTATION_H
#define SEQIO_RUN_NOTATION_H

#include "io/source.h"
#include "seqio/run_pipe.h"

/*
 * Feeds a whole file, in constant memory.  An unknown alphabet is detected as for lines with no
 * header.  A file with no run feeds nothing.
 */
int feed_notation(
    struct feed *feed, struct source *source, const struct alphabet *given, bool both_strands);

#endif
