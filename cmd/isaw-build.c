/* isaw-build: stores the index of shortest absent words. */
#include "cli/command.h"
#include "engine/isaw/isaw.h"

static int
run(struct invocation *call)
{
	struct text text = {0};

	if (output_expect_binary(call->output) ||
	    text_read_as(
		&call->inputs, &call->read, (struct read_plan){.coordinates = true}, &text)) {
		text_free(&text);
		return -1;
	}
	struct isaw *isaw = isaw_build(&text, call->threads);
	int result = isaw ? isaw_write(isaw, call->output) : -1;

	isaw_free(isaw);
	return result;
}

const struct command this_command = {
    .name = "isaw-build",
    .summary = "Index sequences, so that isaw-query finds a shortest absent word of any range.",
    .example = "isaw-build -o genome.isaw genome.fa",
    .options = OPTIONS_INPUT | OPTIONS_STRANDS,
    .run = run,
};
