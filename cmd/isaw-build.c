#include "cli/isaw_input.h"

static int
run(struct invocation *call)
{
	struct isaw isaw = {0};
	bool failed = output_expect_binary(call->output) || isaw_from_sequences(call, &isaw) ||
	    isaw_write(&isaw, call->output);

	isaw_free(&isaw);
	return failed ? -1 : 0;
}

static const struct command command = {
    .name = "isaw-build",
    .operands = "[file ...]",
    .summary = "Index sequences, so that isaw-query finds a shortest absent word of any range.",
    .options = OPTIONS_INPUT | OPTIONS_STRANDS,
    .run = run,
};

int
main(int argc, char **argv)
{
	return command_main(&command, argc, argv);
}
