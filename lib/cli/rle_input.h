/* A command's inputs as runs. */
#ifndef CLI_RLE_INPUT_H
#define CLI_RLE_INPUT_H

#include <stdbool.h>

#include "cli/command.h"
#include "runs/run_pipe.h"
#include "word/report.h"

/*
 * Passes all of `call`'s inputs to `pipe`: RLE streams, and sequence files or, with `notation`, run
 * notation.  Returns 0 or -1.
 */
int runs_read(struct invocation *call, struct run_pipe *pipe, bool notation);

/*
 * Writes to `report` the absent words of `call`'s inputs: those of `type` 1 to 5, or all for 0.
 * Returns 0 or -1.
 */
int emit_from_rle(struct invocation *call, struct report *report, unsigned type);

#endif
