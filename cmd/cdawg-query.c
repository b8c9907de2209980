#include "base/escape.h"
#include "cli/cdawg_input.h"
#include "cli/patterns.h"

/* Each -p or -f in turn: its letter, its value and a NUL. */
static struct buffer requests;
static struct buffer patterns;
static bool locating;

static int
add_pattern(struct invocation *call, const char *value)
{
	(void)call;
	if (!*value)
		return fail_usage("--pattern: the pattern is empty");
	return buffer_format(&requests, "p%s%c", value, '\0');
}

static int
add_file(struct invocation *call, const char *value)
{
	(void)call;
	return buffer_format(&requests, "f%s%c", value, '\0');
}

static int
set_locate(struct invocation *call, const char *value)
{
	(void)call, (void)value;
	locating = true;
	return 0;
}

static bool
reads_standard_input(const struct inputs *inputs)
{
	for (size_t i = 0; i < inputs->count; i++)
		if (!strcmp(inputs->paths[i], "-"))
			return true;
	return inputs->count == 0;
}

static int
answer(void *output, struct cdawg *graph, const char *name)
{
	struct buffer heading = {0};
	bool failed = name && !locating &&
	    (buffer_byte(&heading, '>') || escape_append(&heading, name, ESCAPE_NAME) ||
		buffer_byte(&heading, '\n') || output_write(output, heading.data, heading.size));

	buffer_free(&heading);
	return failed ? -1 : patterns_answer(&patterns, graph, locating, output);
}

static int
run(struct invocation *call)
{
	if (requests.size == 0)
		return fail_usage("give a pattern with -p, or a file of them with -f");
	for (size_t at = 0; at < requests.size; at += strlen((char *)requests.data + at) + 1) {
		const char *request = (char *)requests.data + at, *value = request + 1;

		if (!strcmp(request, "f-") && reads_standard_input(&call->inputs))
			return fail_usage(
			    "-f -: the index is on standard input too; name its file");
		if (*request == 'p' ? patterns_add(&patterns, value)
				    : patterns_add_file(&patterns, value))
			return -1;
	}
	if (patterns.size == 0)
		warning("there are no patterns");
	return graphs_each(call, answer, call->output);
}

static const struct option_spec own_options[] = {
    {"pattern", 'p', "PATTERN", "look for PATTERN; repeatable", add_pattern},
    {"file", 'f', "FILE", "look for each line of FILE; repeatable", add_file},
    {"locate", 0, NULL, "print each occurrence, as BED", set_locate},
    {0},
};

static const struct command command = {
    .name = "cdawg-query",
    .operands = "[file ...]",
    .summary = "Count or locate patterns in a CDAWG.",
    .options = OPTIONS_INPUT | OPTIONS_STRANDS | OPTIONS_PER_RECORD,
    .own_options = own_options,
    .run = run,
};

int
main(int argc, char **argv)
{
	int status = command_main(&command, argc, argv);

	buffer_free(&requests);
	buffer_free(&patterns);
	return status;
}
