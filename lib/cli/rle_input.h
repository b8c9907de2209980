/* A command's inputs as runs. */
#ifndef CLI_RLE_INPUT_H
#define CLI_RLE_INPUT_H

#include <stdbool.h>

#include "cli/command.h"
#include "runs/run_pipe.h"
#include "word/report.h"

/*
 * Passes on all the inputs: RLE streams, and sequence files or, with `notation`, run notation.
 */
int runs_read(struct invocation *call, struct run_pipe *pipe, bool notation);

/* Reports the absent words of all the inputs: those of a type from 1 to 5, or all for 0. */
int emit_from_rle(struct invocation *call, struct report *report, unsigned type);

#endif
