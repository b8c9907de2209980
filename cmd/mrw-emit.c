#include "cli/emit.h"
#include "cli/values.h"

static int
set_min_count(struct invocation *call, const char *value)
{
	return parse_number("--min-count", value, 0, UINT64_MAX, &call->query.min_count);
}

static int
set_max_count(struct invocation *call, const char *value)
{
	return parse_number("--max-count", value, 0, UINT64_MAX, &call->query.max_count);
}

static int
run(struct invocation *call)
{
	if (call->query.min_count > call->query.max_count)
		return fail_usage("--min-count, which is 1 unless given, is above --max-count");
	call->query.kind = WORD_RARE;
	return emit_words(call);
}

static const struct option_spec own_options[] = {
    {"min-count", 0, "N", "only words that occur at least N times (default: 1)", set_min_count},
    {"max-count", 0, "N", "only words that occur at most N times", set_max_count},
    {0},
};

static const struct command command = {
    .name = "mrw-emit",
    .operands = "[file ...]",
    .summary = "List the minimal rare words of sequences or a CDAWG.",
    .options = EMIT_OPTIONS,
    .formats = EMIT_FORMATS,
    .own_options = own_options,
    .run = run,
};

int
main(int argc, char **argv)
{
	return command_main(&command, argc, argv);
}
