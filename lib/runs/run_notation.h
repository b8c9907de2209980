/* Reading run notation: a record a line, and blanks between its runs, as in "a c^1000000 b^2". */
#ifndef RUNS_RUN_NOTATION_H
#define RUNS_RUN_NOTATION_H

#include "io/source.h"
#include "runs/run_pipe.h"

/*
 * Passes all of `source` to `pipe`, in constant memory, on `both_strands` or one.  If the `given`
 * alphabet is unknown, it is detected as for lines with no header.  Returns 0 or -1.
 */
int run_pipe_read_notation(
    struct run_pipe *pipe, struct source *source, const struct alphabet *given, bool both_strands);

#endif
