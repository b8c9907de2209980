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
append_section(struct buffer *text, const struct option_table *table, enum option_section section,
    const struct invocation *call)
{
	static const char *const titles[SECTIONS] = {
	    "Main options", "Output", "Input", "Time and memory", "Messages"};
	size_t shown = 0;

	for (const struct option_spec *spec = table->specs; spec < table->specs + table->count;
	     spec++)
		if (spec->section == section &&
		    ((shown++ == 0 && buffer_format(text, "\n%s:\n", titles[section])) ||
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

	for (enum option_section section = 0; section < SECTIONS && !failed; section++)
		failed = append_section(&text, table, section, call);
	failed = failed ||
	    buffer_format(&text, "\nExample:\n  %s\n\nSee %s(1) and mawtools(7).\n",
		command->example, command->name) ||
	    output_drain(call->output, &text);
	buffer_free(&text);
	return failed ? -1 : 0;
}
