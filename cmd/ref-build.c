/* ref-build: stores a reference with its index, as a reference stream. */
#include "cli/command.h"
#include "match/reference.h"

static int
run(struct invocation *call)
{
	struct text text = {0};

	bool failed = output_expect_binary(call->output) ||
	    text_read_as(&call->inputs, &call->read,
		(struct read_plan){.needs_letters = true, .coordinates = true}, &text) ||
	    alphabet_need_narrow(
		&text.alphabet, "index them with cdawg-build, which gmaw-specific reads too") ||
	    reference_write(&text, call->threads, call->output);

	text_free(&text);
	return failed ? -1 : 0;
}

const struct command this_command = {
    .name = "ref-build",
    .summary =
	"Index a reference once, so that gmaw-specific can match any number of samples to it.",
    .example = "ref-build -r -o genome.ref genome.fa.gz",
    .options = OPTIONS_INPUT | OPTIONS_STRANDS | OPTIONS_MEMORY,
    .run = run,
};
