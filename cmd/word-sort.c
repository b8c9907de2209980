#include <inttypes.h>

#include "base/machine.h"
#include "cli/word_input.h"
#include "sorter/word_sorter.h"

enum {
	BUFFER_BYTES = 2 << 20,    /* of the output and the temporary file */
	MEMORY_A_THREAD = 32 << 20 /* with less, a thread's buffers would crowd out the words */
};

static bool unique;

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
		if (sorter_add(sorter, &word))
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
	/* Leaves room for the command that feeds this one. */
	if (!call->memory_given)
		call->memory /= 2;
	call->threads = (unsigned)min_u64(call->threads, divide_up(call->memory, MEMORY_A_THREAD));
	sorter_init(&sorter,
	    &(struct sorter_options){.bits = word_reader_facts(reader)->bits,
		.budget = sorting_budget(call),
		.unique = unique,
		.temporary_directory = call->temporary_directory});
	int status = word_input_report(call, reader, sort_group, &sorter);

	sorter_free(&sorter);
	word_reader_close(reader);
	return status;
}

static const struct option_spec own_options[] = {
    {"unique", 'u', NULL, "print each word once", .flag = &unique},
    {0},
};

static const struct command command = {
    .name = "word-sort",
    .summary = "Sort words by length, and then alphabetically.",
    .example = "maw-emit -K 10 -O bin genome.fa | word-sort | head",
    .options = WORD_INPUT_OPTIONS | OPTIONS_CANONICAL | OPTIONS_TOTALS | OPTIONS_MEMORY,
    .supplies = SUPPLY_WORDS,
    .own_options = own_options,
    .run = run,
};

int
main(int argc, char **argv)
{
	return command_main(&command, argc, argv);
}
