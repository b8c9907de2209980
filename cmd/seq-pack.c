#include "cli/command.h"
#include "seqio/sequence_stream.h"

static int
run(struct invocation *call)
{
	return sequence_pack(&call->inputs, &call->read, call->output);
}

static const struct command command = {
    .name = "seq-pack",
    .operands = "[file ...]",
    .summary = "Pack sequence files into a sequence stream.",
    .options = OPTIONS_INPUT | OPTIONS_STRANDS,
    .run = run,
};

int
main(int argc, char **argv)
{
	return command_main(&command, argc, argv);
}
