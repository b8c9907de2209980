/* cdawg-dot: draws a CDAWG. */
#include "cli/cdawg_input.h"

static uint64_t max_nodes = UINT64_MAX;

static int
draw(void *output, struct cdawg *graph, const char *name)
{
	return cdawg_draw(graph, name, max_nodes, output);
}

static int
run(struct invocation *call)
{
	return graphs_each(call, draw, call->output);
}

static const struct option_spec own_options[] = {
    {"max-nodes", 'n', "N", "draw only the N nodes with the shortest strings (default: all)",
	.number = &max_nodes, .least = 1},
    {0},
};

const struct command this_command = {
    .name = "cdawg-dot",
    .summary = "Write a CDAWG as a drawing for Graphviz.",
    .example = "echo abaab | cdawg-dot | dot -Tsvg >graph.svg",
    .options = OPTIONS_INPUT | OPTIONS_STRANDS | OPTIONS_PER_RECORD,
    .own_options = own_options,
    .run = run,
};
