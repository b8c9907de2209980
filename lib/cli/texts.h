/* The texts that a command works on: all of its input, or each record of it. */
#ifndef CLI_TEXTS_H
#define CLI_TEXTS_H

#include "cli/command.h"
#include "seq/text.h"

/* `name` is the record's under --per-record, else NULL. */
typedef int text_function(void *context, struct text *text, const char *name);

/* Calls the function for the text or, under --per-record, for a copy of each of its records. */
int texts_each(
    const struct invocation *call, struct text *text, text_function *function, void *context);

#endif
