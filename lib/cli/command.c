#include "cli/command.h"

#include <fcntl.h>
#include <getopt.h>
#include <htslib/hts_log.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/machine.h"
#include "base/progress.h"
#include "base/tasks.h"
#include "cli/options.h"

enum {
	LONG_OPTION = 256, /* getopt_long returns this plus an option's index */
	HELP_COLUMN = 28
};

static int
append_formats(struct buffer *text, const struct command *command)
{
	const char *separator = "";

	for (enum format format = 0; format < FORMAT_COUNT; format++) {
		const char *name = options_format_name(command, format);

		if (name && buffer_format(text, "%s%s", separator, name))
			return -1;
		separator = name ? ", " : separator;
	}
	return 0;
}

static int
append_option_help(
    struct buffer *text, const struct command *command, const struct option_spec *spec)
{
	char letter[] = {'-', spec->letter, ',', '\0'}, names[80];

	snprintf(names, sizeof(names), "%3s --%s %s", spec->letter ? letter : "", spec->name,
	    spec->argument ? spec->argument : "");
	if (buffer_format(text, "  %-*s ", HELP_COLUMN - 3, names) ||
	    (spec->help ? buffer_string(text, spec->help) : append_formats(text, command)))
		return -1;
	return buffer_byte(text, '\n');
}

static int
print_help(struct invocation *call)
{
	const struct command *command = call->command;
	struct option_list list;
	struct buffer text = {0};
	bool failed = buffer_format(&text, "usage: %s [options] %s\n%s\n\n", command->name,
	    command->operands, command->summary);

	options_list(&list, command);
	for (size_t i = 0; i < list.count && !failed; i++)
		failed = append_option_help(&text, command, list.specs[i]);
	failed = failed || buffer_format(&text, "\nSee %s(1) and mawtools(7).\n", command->name) ||
	    output_write(call->output, text.data, text.size);
	buffer_free(&text);
	return failed ? -1 : 0;
}

static int
refuse_option(const struct command *command, int code, const char *argument)
{
	char letter[] = {'-', (char)optopt, '\0'};
	const char *option = optopt && optopt < LONG_OPTION ? letter : argument;

	if (code == ':')
		return fail_usage("%s needs a value; see %s -h", option, command->name);
	if (optopt >= LONG_OPTION)
		return fail_usage("%s: this option takes no value", option);
	return fail_usage("unknown option %s; see %s -h", option, command->name);
}

static int
parse(struct invocation *call, int argc, char **argv)
{
	struct option long_options[OPTIONS_MAX + 1] = {0};
	char letters[2 * OPTIONS_MAX + 2] = ":", *end = letters + 1;
	const struct option_spec *by_code[LONG_OPTION + OPTIONS_MAX] = {0};
	struct option_list list;

	options_list(&list, call->command);
	for (size_t i = 0; i < list.count; i++) {
		const struct option_spec *spec = list.specs[i];

		long_options[i] =
		    (struct option){spec->name, spec->argument != NULL, NULL, LONG_OPTION + (int)i};
		by_code[LONG_OPTION + i] = spec;
		if (spec->letter) {
			by_code[(unsigned char)spec->letter] = spec;
			*end++ = spec->letter;
			if (spec->argument)
				*end++ = ':';
		}
	}
	for (int code; (code = getopt_long(argc, argv, letters, long_options, NULL)) != -1;) {
		if (!by_code[code])
			return refuse_option(call->command, code, argv[optind - 1]);
		if (by_code[code]->set(call, optarg))
			return -1;
	}
	return options_check(call);
}

/* Otherwise the first file that we open would take the place of a closed standard one. */
static void
occupy_standard_descriptors(void)
{
	for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
		if (fcntl(fd, F_GETFD) < 0 &&
		    open("/dev/null", fd == STDIN_FILENO ? O_WRONLY : O_RDONLY) < 0)
			return;
}

static int
run(struct invocation *call, char *const *operands, size_t count)
{
	bool informative = call->help || call->version;

	if (!call->threads)
		call->threads = (unsigned)min_u64(machine_processors(), THREADS_MAX);
	if (!call->memory)
		call->memory = machine_memory();
	if (call->command->options & OPTIONS_MEMORY)
		call->read.memory = call->memory;
	if (!(call->output = output_open(informative ? NULL : call->output_path, call->threads)))
		return -1;
	if (call->help)
		return print_help(call);
	if (call->version)
		return output_format(
		    call->output, "%s (mawtools) %s\n", call->command->name, MAWTOOLS_VERSION);
	if (messages_verbosity() != VERBOSITY_QUIET && isatty(STDERR_FILENO))
		progress_enable();
	inputs_init(&call->inputs, operands, count, call->threads);
	int result = call->command->run(call);

	inputs_close(&call->inputs);
	return result;
}

int
command_main(const struct command *command, int argc, char **argv)
{
	struct invocation call = {.command = command};

	/* A closed pipe ends us quietly, and a file size limit is an error like a full disk. */
	signal(SIGPIPE, SIG_DFL);
	signal(SIGXFSZ, SIG_IGN);
	occupy_standard_descriptors();
	hts_set_log_level(HTS_LOG_OFF);

	query_init(&call.query);
	if (command->set_defaults)
		command->set_defaults(&call);
	if (parse(&call, argc, argv) || run(&call, argv + optind, (size_t)(argc - optind)) ||
	    error_pending()) {
		(void)fail("failed for an unknown reason; please report this");
		output_discard(call.output);
	} else {
		output_commit(call.output);
	}
	free(call.read.regions);
	progress_wipe();
	return (int)error_report();
}
