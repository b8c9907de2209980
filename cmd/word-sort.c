#include <inttypes.h>

#include "base/machine.h"
#include "cli/word_input.h"
#include "wordlist/word_sorter.h"

enum {
	BUFFER_BYTES = 2 << 20,    /* of the output and the temporary file */
	MEMORY_A_THREAD = 32 << 20 /* with less, a thread's buffers would crowd out the words */
};

static bool unique;

static int
set_unique(struct invocation *call, const char *value)
{
	(void)call;
	(void)value;
	unique = true;
	return 0;
}

/* Leaves room for the command that feeds this one. */
static void
set_defaults(struct invocation *call)
{
	call->memory = machine_memory() / 2;
}

static uint64_t
sorting_budget(const struct invocation *call)
{
	uint64_t fixed = machine_resident() + report_memory(call->threads) + BUFFER_BYTES;

	if (call->memory >= fixed + SORTER_LEAST_BUDGET)
		return call->memory - fixed;
	warning("--memory: raised to %" PRIu64 "M, the least that will do",
	    divide_up(fixed + SORTER_LEAST_BUDGET, 1 << 20));
	return SORTER_LEAST_BUDGET;
}

static int
sort_group(void *sorter, struct word_reader *reader, struct report *report)
{
	struct word word;
	int status;

	while ((status = word_reader_next(reader, &word)) > 0)
		if (sorter_add(sorter, &word) < 0)
			return -1;
	return status < 0 ? -1 : sorter_report(sorter, report);
}

static int
run(struct invocation *call)
{
	struct word_reader *reader = word_input_open(call);
	struct word_sorter sorter;

	if (!reader)
		return -1;
	call->threads = (unsigned)min_u64(call->threads, divide_up(call->memory, MEMORY_A_THREAD));
	sorter_init(&sorter,
	    &(struct sorter_options){.bits = word_reader_facts(reader)->bits,
		.budget = sorting_budget(call),
		.unique = unique,
		.temporary_directory = word_input_directory()});
	int status = word_input_report(call, reader, sort_group, &sorter);

	sorter_free(&sorter);
	word_reader_close(reader);
	return status;
}

static const struct option_spec own_options[] = {
    {"unique", 'u', NULL, "print each word once", set_unique},
    WORD_INPUT_OPTIONS,
    {0},
};

static const struct command command = {
    .name = "word-sort",
    .operands = "[file ...]",
    .summary = "Sort words by length and then by letters.",
    .options =
	OPTIONS_ALPHABET | OPTIONS_CANONICAL | OPTIONS_LENGTH | OPTIONS_COUNT | OPTIONS_MEMORY,
    .formats = WORD_FORMATS,
    .own_options = own_options,
    .set_defaults = set_defaults,
    .run = run,
};

int
main(int argc, char **argv)
{
	return command_main(&command, argc, argv);
}
