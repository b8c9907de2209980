/* The frame of every command: options, resources, output and exit status around its `run`. */
#include "cli/command.h"

#include <fcntl.h>
#include <getopt.h>
#include <htslib/hts_log.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/budget.h"
#include "base/machine.h"
#include "base/progress.h"
#include "base/tasks.h"
#include "io/file_list.h"
#include "seqio/fasta_writer.h"

int
invocation_report(const struct invocation *call, report_function *function, void *context)
{
	struct report *report = report_open(call->output, &call->query, call->form, call->threads);
	bool failed = !report || function(context, report) || report_finish(report);

	report_free(report);
	return failed ? -1 : 0;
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
run(struct invocation *call, const struct option_table *options, char *const *operands,
    size_t count)
{
	bool informative = call->help || call->version;

	messages_set_verbosity(call->verbosity);
	options_warn_of_repeats(options);

	if (!call->threads)
		call->threads = (unsigned)min_u64(machine_processors(), THREADS_MAX);
	call->compression.threads = call->threads = machine_fit_threads(call->threads);
	if (!call->memory)
		call->memory = machine_memory();
	budget_set(call->memory,
	    call->memory_given                            ? CAP_GIVEN
		: call->command->options & OPTIONS_MEMORY ? CAP_DEFAULT
							  : CAP_FIXED);
	if ((!informative && output_check_name(call->output_path, call->command->formats)) ||
	    !(call->output =
		    output_open(informative ? NULL : call->output_path, call->compression)))
		return -1;
	if (call->help)
		return options_print_help(options, call);
	if (call->version)
		return output_format(
		    call->output, "%s (mawtools) %s\n", call->command->name, MAWTOOLS_VERSION);
	if (call->verbosity != VERBOSITY_QUIET && isatty(STDERR_FILENO))
		progress_enable();
	struct file_list files = {0};
	struct input_traits seen = {0};
	bool failed = file_list_gather(&files, operands, count, &call->file_lists);

	call->read.seen = &seen;
	inputs_init(&call->inputs, files.paths.items, files.paths.count, call->threads);
	failed = failed || call->command->run(call) || read_options_judge(&call->read);
	inputs_close(&call->inputs);
	file_list_free(&files);
	call->read.seen = NULL;
	if (!failed)
		invocation_warn_of_output_name(call);
	return failed ? -1 : 0;
}

static bool running;

/* We never call exit.  htslib's VCF code does when memory runs out, and its log is off. */
static void
explain_exit(void)
{
	if (running && memory_exhausted())
		error_report();
}

int
command_main(const struct command *command, int argc, char **argv)
{
	struct invocation call = {.command = command,
	    .words.max_gc = 1,
	    .form.type = output_types[0],
	    .verbosity = VERBOSITY_NORMAL,
	    .compression.level = command->compression_level,
	    .width = FASTA_WIDTH};
	struct option_table options;

	/* A closed pipe ends us quietly, and a file size limit is an error like a full disk. */
	signal(SIGPIPE, SIG_DFL);
	signal(SIGXFSZ, SIG_IGN);
	occupy_standard_descriptors();
	hts_set_log_level(HTS_LOG_OFF);
	running = atexit(explain_exit) == 0;

	query_init(&call.query);
	options_collect(&options, &call);
	if (options_parse(&options, &call, argc, argv) || options_check(&call) ||
	    run(&call, &options, argv + optind, (size_t)(argc - optind)) || error_pending()) {
		(void)fail("failed for an unknown reason; please report this");
		output_discard(call.output);
	} else {
		output_commit(call.output);
	}
	running = false;
	options_free(&options);
	progress_wipe();
	return (int)error_report();
}
