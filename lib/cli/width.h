/* -w, for the commands that write FASTA. */
#ifndef CLI_WIDTH_H
#define CLI_WIDTH_H

#include <stdint.h>

#include "cli/command.h"

#define WIDTH_OPTION                                                                               \
	{                                                                                          \
		"width", 'w', "N", "symbols on a line of FASTA (60); 0 for a record a line",       \
		    width_set                                                                      \
	}

int width_set(struct invocation *call, const char *value);
uint64_t width_chosen(void);

#endif
