#include "cli/cdawg_input.h"
#include "cli/values.h"

static uint64_t max_nodes = UINT64_MAX;

static int
set_max_nodes(struct invocation *call, const char *value)
{
	(void)call;
	return parse_number("--max-nodes", value, 1, UINT64_MAX, &max_nodes);
}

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
    {"max-nodes", 'n', "N", "draw only the N nodes with the shortest strings", set_max_nodes},
    {0},
};

static const struct command command = {
    .name = "cdawg-dot",
    .operands = "[file ...]",
    .summary = "Write a CDAWG as a drawing for Graphviz.",
    .options = OPTIONS_INPUT | OPTIONS_STRANDS | OPTIONS_PER_RECORD,
    .own_options = own_options,
    .run = run,
};

int
main(int argc, char **argv)
{
	return command_main(&command, argc, argv);
}
