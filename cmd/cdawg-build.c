#include "cli/cdawg_input.h"
#include "cli/values.h"

static struct cdawg_plan plan;
static bool labelled;

static int
set_direction(struct invocation *call, const char *value)
{
	static const char *const names[] = {
	    [CDAWG_AUTO] = "auto", [CDAWG_FORWARD] = "forward", [CDAWG_REVERSE] = "reverse"};
	int choice = parse_choice("--direction", value, names, COUNT_OF(names));

	(void)call;
	plan.direction = (enum cdawg_direction)choice;
	return choice < 0 ? -1 : 0;
}

static int
set_method(struct invocation *call, const char *value)
{
	static const char *const names[] = {
	    [CDAWG_BY_SAMPLE] = "auto", [CDAWG_ONLINE] = "online", [CDAWG_SORTED] = "sort"};
	int choice = parse_choice("--method", value, names, COUNT_OF(names));

	(void)call;
	plan.method = (enum cdawg_method)choice;
	return choice < 0 ? -1 : 0;
}

static int
set_label(struct invocation *call, const char *value)
{
	(void)call, (void)value;
	labelled = true;
	return 0;
}

static int
write_graph(void *output, struct cdawg *graph, const char *name)
{
	(void)name;
	return cdawg_write(output, graph);
}

static int
run(struct invocation *call)
{
	if (labelled)
		plan.labels = call->per_record ? CDAWG_LABEL_RECORDS : CDAWG_LABEL_FILES;
	if (output_expect_binary(call->output))
		return -1;
	return graphs_build(call, plan, write_graph, call->output);
}

static const struct option_spec own_options[] = {
    {"direction", 0, "WAY", "auto (the smaller graph), forward or reverse", set_direction},
    {"label", 0, NULL, "keep which file, or record, holds each node", set_label},
    {"method", 0, "METHOD", "auto, online (for repetitive input) or sort", set_method},
    {0},
};

static const struct command command = {
    .name = "cdawg-build",
    .operands = "[file ...]",
    .summary = "Index sequences as a compact directed acyclic word graph.",
    .options = OPTIONS_INPUT | OPTIONS_STRANDS | OPTIONS_PER_RECORD | OPTIONS_MEMORY,
    .own_options = own_options,
    .run = run,
};

int
main(int argc, char **argv)
{
	return command_main(&command, argc, argv);
}
