#include "cli/emit.h"
#include "cli/values.h"

static uint64_t type;

static int
set_type(struct invocation *call, const char *value)
{
	(void)call;
	return parse_number("--type", value, 1, 5, &type);
}

static int
run(struct invocation *call)
{
	if (call->circular && query_bounds_deviation(&call->query))
		return fail_usage(
		    "--circular reads each record twice, which would distort deviations");
	return emit_words_of_type(call, (unsigned)type);
}

static const struct option_spec own_options[] = {
    {"type", 0, "N", "only words of type N, from 1 to 5, of an RLE stream", set_type},
    {0},
};

static const struct command command = {
    .name = "maw-emit",
    .operands = "[file ...]",
    .summary = "List the minimal absent words of sequences, a CDAWG or an RLE stream.",
    .options = EMIT_OPTIONS | OPTIONS_CIRCULAR,
    .formats = EMIT_FORMATS | FORMAT_BIT(FORMAT_RUNS),
    .own_options = own_options,
    .run = run,
};

int
main(int argc, char **argv)
{
	return command_main(&command, argc, argv);
}
