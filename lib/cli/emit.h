/* The body of the emitters: from any input, through the engine that suits it, to a report. */
#ifndef CLI_EMIT_H
#define CLI_EMIT_H

#include "cli/command.h"

enum {
	EMIT_OPTIONS = OPTIONS_INPUT | OPTIONS_STRANDS | OPTIONS_CANONICAL | OPTIONS_PER_RECORD |
	    OPTIONS_LENGTH | OPTIONS_TOTALS | OPTIONS_DEVIATION | OPTIONS_ENGINE | OPTIONS_SHARD |
	    OPTIONS_MEMORY,
	EMIT_SUPPLIES = SUPPLY_WORDS | SUPPLY_WITNESSES
};

/* Reports the words of `call`'s query.  `rle_type` is --type's value, or 0.  Returns 0 or -1. */
int emit_words(struct invocation *call, unsigned rle_type);

#endif
