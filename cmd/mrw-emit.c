/* mrw-emit: the minimal rare words, which occur less often than each of their parts. */
#include "cli/emit.h"

static uint64_t min_count = 1, max_count = UINT64_MAX;

static int
run(struct invocation *call)
{
	if (min_count > max_count)
		return fail_usage("--min-count, which is 1 unless given, is above --max-count");
	call->query.kind = WORD_RARE;
	call->query.min_count = min_count;
	call->query.max_count = max_count;
	return emit_words(call, 0);
}

static const struct option_spec own_options[] = {
    {"min-count", 0, "N", "only words that occur at least N times (default: 1)",
	.number = &min_count},
    {"max-count", 0, "N", "only words that occur at most N times (default: any)",
	.number = &max_count},
    {0},
};

const struct command this_command = {
    .name = "mrw-emit",
    .summary = "List the minimal rare words: those that are rarer than each of their parts.",
    .example = "mrw-emit -r --max-count 3 -O tsv genome.fa",
    .options = EMIT_OPTIONS,
    .supplies = EMIT_SUPPLIES,
    .own_options = own_options,
    .run = run,
};
