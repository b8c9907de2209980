/* mus-emit: the minimal unique substrings, which are the minimal rare words that occur once. */
#include "cli/emit.h"

static int
run(struct invocation *call)
{
	call->query.kind = WORD_RARE;
	call->query.max_count = 1;
	return emit_words(call, 0);
}

const struct command this_command = {
    .name = "mus-emit",
    .summary = "List the minimal unique substrings: the shortest words that occur once.",
    .example = "mus-emit -r --canonical -K 8 genome.fa",
    .options = EMIT_OPTIONS,
    .supplies = EMIT_SUPPLIES | SUPPLY_OCCURRENCES,
    .run = run,
};
