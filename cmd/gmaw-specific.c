#include "cli/command.h"
#include "cli/targets.h"
#include "cli/values.h"

static uint64_t min_count = 1;
static bool in_all;

static int
set_min_count(struct invocation *call, const char *value)
{
	(void)call;
	return parse_number("--min-count", value, 1, UINT64_MAX, &min_count);
}

static int
set_in_all(struct invocation *call, const char *value)
{
	(void)call, (void)value;
	in_all = true;
	return 0;
}

static int
run(struct invocation *call)
{
	return emit_specific_words(call, min_count, in_all);
}

static const struct option_spec own_options[] = {
    {"min-count", 0, "N", "only words that occur at least N times in the targets", set_min_count},
    {"in-all", 0, NULL, "only words that occur in every target", set_in_all},
    {0},
};

static const struct command command = {
    .name = "gmaw-specific",
    .operands = "reference [target ...]",
    .summary = "Find the minimal absent words of a reference that occur in the targets.",
    .options = OPTIONS_INPUT | OPTIONS_STRANDS | OPTIONS_CANONICAL | OPTIONS_LENGTH | OPTIONS_COUNT,
    .formats = FORMAT_BIT(FORMAT_TEXT) | FORMAT_BIT(FORMAT_TSV) | FORMAT_BIT(FORMAT_FASTA) |
	FORMAT_BIT(FORMAT_BIN) | FORMAT_BIT(FORMAT_BED),
    .own_options = own_options,
    .run = run,
};

int
main(int argc, char **argv)
{
	return command_main(&command, argc, argv);
}
