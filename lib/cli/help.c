/* The text of -h. */
#include "cli/options.h"

#include <stdio.h>

#include "cli/command.h"

enum { NAMES_WIDTH = 26 };

static int
append_output_types(struct buffer *text, const struct invocation *call)
{
	const char *names[OUTPUT_TYPES_MAX];

	options_output_types(call, names);
	for (size_t i = 0; names[i]; i++)
		if (buffer_format(text, i ? ", %s" : "%s (the default)", names[i]))
			return -1;
	return 0;
}

static int
append_option(struct buffer *text, const struct option_spec *spec, const struct invocation *call)
{
	char letter[] = {'-', spec->letter, ',', '\0'}, names[80];

	snprintf(names, sizeof(names), "%3s --%s %s", spec->letter ? letter : "", spec->name,
	    spec->argument ? spec->argument : "");
	if (buffer_format(text, "  %-*s ", NAMES_WIDTH, names) ||
	    (spec->help ? buffer_string(text, spec->help) : append_output_types(text, call)))
		return -1;
	return buffer_byte(text, '\n');
}

static int
append_group(struct buffer *text, const struct option_table *table, enum option_group group,
    const struct invocation *call)
{
	static const char *const titles[GROUPS] = {
	    "Main options", "Output", "Input", "Time and memory", "Messages"};
	size_t shown = 0;

	for (const struct option_spec *spec = table->specs; spec < table->specs + table->count;
	     spec++)
		if (spec->group == group &&
		    ((shown++ == 0 && buffer_format(text, "\n%s:\n", titles[group])) ||
			append_option(text, spec, call)))
			return -1;
	return 0;
}

int
options_print_help(const struct option_table *table, const struct invocation *call)
{
	const struct command *command = call->command;
	struct buffer text = {0};
	bool failed = buffer_format(&text, "usage: %s [options] %s\n%s\n", command->name,
	    command->operands ? command->operands : "[file ...]", command->summary);

	for (enum option_group group = 0; group < GROUPS && !failed; group++)
		failed = append_group(&text, table, group, call);
	failed = failed ||
	    buffer_format(&text, "\nExample:\n  %s\n\nSee %s(1) and mawtools(7).\n",
		command->example, command->name) ||
	    output_drain(call->output, &text);
	buffer_free(&text);
	return failed ? -1 : 0;
}
