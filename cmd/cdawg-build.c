/* cdawg-build: stores the CDAWG of sequences. */
#include "cli/cdawg_input.h"

static struct cdawg_plan plan;
static bool labelled;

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
	call->query.needs.positions = true;
	return graphs_build(call, plan, write_graph, call->output);
}

static const struct option_spec own_options[] = {
    {"label", 0, NULL, "keep which file, or record, holds each node", .flag = &labelled},
    {"direction", 0, "WAY", "auto (the default: the smaller graph), forward or reverse",
	SECTION_RESOURCES, .choice = &plan.direction,
	.choices = CHOICES("auto", "forward", "reverse")},
    {"method", 0, "METHOD", "auto (the default), online (for repetitive input) or sort",
	SECTION_RESOURCES, .choice = &plan.method, .choices = CHOICES("auto", "online", "sort")},
    {0},
};

const struct command this_command = {
    .name = "cdawg-build",
    .summary = "Index near copies of sequences, as a compact directed acyclic word graph (CDAWG).",
    .example = "cdawg-build -o strains.cdawg strains.fa",
    .options = OPTIONS_INPUT | OPTIONS_STRANDS | OPTIONS_PER_RECORD | OPTIONS_MEMORY,
    .own_options = own_options,
    .run = run,
};
