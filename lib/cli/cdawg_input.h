/* Stored graphs as a command's input. */
#ifndef CLI_CDAWG_INPUT_H
#define CLI_CDAWG_INPUT_H

#include <stdbool.h>

#include "cli/command.h"
#include "engine/cdawg/cdawg.h"
#include "word/report.h"

/* `name` tells the graph's text from the others; it is NULL when there is only the one. */
typedef int graph_function(void *context, struct cdawg *graph, const char *name);

/* For a forward graph, with the invocation's threads and memory. */
struct cdawg_plan graph_plan(const struct invocation *call);

/* Builds the graph of the input's text or, under --per-record, of each of its records. */
int graphs_build(
    struct invocation *call, struct cdawg_plan plan, graph_function *function, void *context);

/* Calls the function for each stored graph of all the inputs; sequence files are indexed first. */
int graphs_each(struct invocation *call, graph_function *function, void *context);

/* Reads a stored graph, and checks it against the options.  The caller frees it. */
struct cdawg *graph_read(const struct invocation *call, struct source *source);

/* About the bytes that the process will hold while it lists a graph's words; 0 for a tiny graph. */
uint64_t graph_emit_need(const struct cdawg *graph, const struct report *report);

/* Reports the words of each stored graph as a group. */
int emit_from_cdawg(struct invocation *call, struct report *report);

#endif
