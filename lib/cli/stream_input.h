/* For a command that takes streams of one kind, and other files after them. */
#ifndef CLI_STREAM_INPUT_H
#define CLI_STREAM_INPUT_H

#include "cli/command.h"
#include "io/stream.h"

/* Reads one stream to its end. */
typedef int stream_function(void *context, struct invocation *call, struct source *source);

/*
 * Calls the function for each stream of the kind, joined ones too, up to the first file that starts
 * with anything else.  Returns 1 if there is such a file, or if the last is empty and no stream
 * came; else 0, or -1.
 */
int take_streams(
    struct invocation *call, enum stream_kind kind, stream_function *function, void *context);

#endif
