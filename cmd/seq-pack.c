/* seq-pack: writes sequence files as one sequence stream. */
#include "cli/command.h"
#include "seqio/sequence_stream.h"

static int
run(struct invocation *call)
{
	return sequence_pack(&call->inputs, &call->read, call->output);
}

const struct command this_command = {
    .name = "seq-pack",
    .summary = "Pack sequence files into a sequence stream, which is quicker to read again.",
    .example = "seq-pack -r -o genome.seq genome.fa.gz",
    .options = OPTIONS_INPUT | OPTIONS_STRANDS,
    .run = run,
};
