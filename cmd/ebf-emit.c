/* ebf-emit: the extended bispecial factors, a branching repeat with a letter on each side. */
#include "cli/emit.h"

static int
run(struct invocation *call)
{
	call->query.kind = WORD_BISPECIAL;
	return emit_words(call, 0);
}

const struct command this_command = {
    .name = "ebf-emit",
    .summary = "List the extended bispecial factors: repeats that branch at both ends, with their "
	       "neighbours.",
    .example = "ebf-emit -k 20 strains.fa",
    .options = EMIT_OPTIONS,
    .supplies = EMIT_SUPPLIES,
    .run = run,
};
