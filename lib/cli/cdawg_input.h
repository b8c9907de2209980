/* Stored graphs as a command's input. */
#ifndef CLI_CDAWG_INPUT_H
#define CLI_CDAWG_INPUT_H

#include <stdbool.h>

#include "cli/command.h"
#include "engine/cdawg/cdawg.h"
#include "word/report.h"

/* `name` tells the graph's text from the others; it is NULL when there is only the one. */
typedef int graph_function(void *context, struct cdawg *graph, const char *name);

/* Returns the plan for a forward graph, with the threads of `call`. */
struct cdawg_plan graph_plan(const struct invocation *call);

/*
 * Gives `function` the graph of the inputs or, under --per-record, of each record.  Returns 0 or
 * -1.
 */
int graphs_build(
    struct invocation *call, struct cdawg_plan plan, graph_function *function, void *context);

/*
 * Gives `function` each stored graph of the inputs, or else calls graphs_build.  Returns 0 or -1.
 */
int graphs_each(struct invocation *call, graph_function *function, void *context);

/* Returns the next graph of `source`, checked against the options of `call`; or NULL. */
struct cdawg *graph_read(const struct invocation *call, struct source *source);

/* Returns about the cap that listing `graph` into `report` needs; 0 for a tiny graph. */
uint64_t graph_emit_need(const struct cdawg *graph, const struct report *report);

/* Reports the words of each stored graph as a group of `report`.  Returns 0 or -1. */
int emit_from_cdawg(struct invocation *call, struct report *report);

#endif
