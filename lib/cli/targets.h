/* The body of gmaw-specific. */
#ifndef CLI_TARGETS_H
#define CLI_TARGETS_H

#include <stdbool.h>
#include <stdint.h>

#include "cli/command.h"

/* The first input is the reference; the others, or else standard input, are the targets. */
int emit_specific_words(struct invocation *call, uint64_t min_count, bool in_all);

#endif
