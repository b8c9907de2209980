#include "cli/emit.h"

static void
set_defaults(struct invocation *call)
{
	call->query.kind = WORD_BISPECIAL;
}

static const struct command command = {
    .name = "ebf-emit",
    .operands = "[file ...]",
    .summary = "List the extended bispecial factors of sequences or a CDAWG.",
    .options = EMIT_OPTIONS,
    .formats = EMIT_FORMATS,
    .set_defaults = set_defaults,
    .run = emit_words,
};

int
main(int argc, char **argv)
{
	return command_main(&command, argc, argv);
}
