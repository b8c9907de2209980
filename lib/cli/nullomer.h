/* The body of nullomer-emit. */
#ifndef CLI_NULLOMER_H
#define CLI_NULLOMER_H

#include "cli/command.h"

enum { NULLOMER_LENGTH_MAX = 32 };

/* Lists or counts the absent words of a length; for 0, of the least length that has any. */
int emit_nullomers(struct invocation *call, unsigned length);

#endif
