/* cdawg-query's patterns, and its answers to them. */
#ifndef CLI_PATTERNS_H
#define CLI_PATTERNS_H

#include <stdbool.h>

#include "base/buffer.h"
#include "engine/cdawg/cdawg.h"

/* A list is the patterns as they were typed, each followed by a NUL.  A pattern is not empty. */
int patterns_add(struct buffer *list, const char *pattern);

/* Adds the first column of each line, as in a word list: blank lines and >name lines hold none. */
int patterns_add_file(struct buffer *list, const char *path);

/* Writes each pattern with its count or, if `locating`, a BED line for each of its occurrences. */
int patterns_answer(
    const struct buffer *list, struct cdawg *graph, bool locating, struct output *output);

#endif
