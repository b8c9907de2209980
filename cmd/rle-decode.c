#include "cli/rle_input.h"
#include "cli/width.h"
#include "seqio/run_printer.h"

static const struct run_sink *sink = &fasta_sink;

static int
set_runs(struct invocation *call, const char *value)
{
	(void)call, (void)value;
	sink = &notation_sink;
	return 0;
}

static int
run(struct invocation *call)
{
	struct run_printer printer = {.output = call->output, .width = width_chosen()};
	struct run_pipe pipe = {.sink = sink, .context = &printer};
	int result = runs_read(call, &pipe, false);

	run_printer_free(&printer);
	return result;
}

static const struct option_spec own_options[] = {
    {"runs", 0, NULL, "write run notation, a record a line: a c^1000000 b^2", set_runs},
    WIDTH_OPTION,
    {0},
};

static const struct command command = {
    .name = "rle-decode",
    .operands = "[file ...]",
    .summary = "Write a run-length encoded stream as FASTA, or in run notation.",
    .options = OPTIONS_INPUT,
    .own_options = own_options,
    .run = run,
};

int
main(int argc, char **argv)
{
	return command_main(&command, argc, argv);
}
