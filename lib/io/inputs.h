/* The files named on a command line, opened one at a time. */
#ifndef IO_INPUTS_H
#define IO_INPUTS_H

#include <stddef.h>

#include "io/source.h"

struct inputs {
	char *const *paths;
	size_t count, index;
	unsigned threads;
	struct source *current;
};

/* With no paths, standard input is the one file. */
void inputs_init(struct inputs *inputs, char *const *paths, size_t count, unsigned threads);

/* Opens the file at `index` unless it is open.  Returns 1, 0 after the last file, or -1. */
int inputs_current(struct inputs *inputs, struct source **source);

/* Closes the current file and moves to the next. */
void inputs_advance(struct inputs *inputs);
void inputs_close(struct inputs *inputs);

#endif
