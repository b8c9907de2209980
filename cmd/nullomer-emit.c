#include "cli/command.h"
#include "cli/nullomer.h"
#include "cli/values.h"

static uint64_t length;
static bool shortest, count;

static int
set_length(struct invocation *call, const char *value)
{
	(void)call;
	return parse_number("--length", value, 1, NULLOMER_LENGTH_MAX, &length);
}

static int
set_shortest(struct invocation *call, const char *value)
{
	(void)call, (void)value;
	shortest = true;
	return 0;
}

static int
set_count(struct invocation *call, const char *value)
{
	(void)call, (void)value;
	count = true;
	return 0;
}

static int
run(struct invocation *call)
{
	if (shortest == (length != 0))
		return fail_usage("give either -k or --shortest");
	if (count && call->format_given)
		return fail_usage("give only one of -c and -O");
	if (count)
		call->query.format = FORMAT_COUNT;
	return emit_nullomers(call, (unsigned)length);
}

static const struct option_spec own_options[] = {
    {"length", 'k', "N", "the length of the words", set_length},
    {"shortest", 0, NULL, "the least length that has an absent word", set_shortest},
    {"count", 'c', NULL, "print only the number of words", set_count},
    {0},
};

static const struct command command = {
    .name = "nullomer-emit",
    .operands = "-k N | --shortest [file ...]",
    .summary = "List every absent word of one length, minimal or not.",
    .options = OPTIONS_INPUT | OPTIONS_STRANDS | OPTIONS_CANONICAL | OPTIONS_MEMORY,
    .formats = FORMAT_BIT(FORMAT_TEXT) | FORMAT_BIT(FORMAT_TSV) | FORMAT_BIT(FORMAT_FASTA) |
	FORMAT_BIT(FORMAT_BIN),
    .own_options = own_options,
    .run = run,
};

int
main(int argc, char **argv)
{
	return command_main(&command, argc, argv);
}
