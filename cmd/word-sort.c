/* word-sort: sorts the words of each group, in bounded memory. */
#include "cli/word_input.h"

static bool unique;

static int
sort_group(void *sorter, struct word_reader *reader, struct report *report)
{
	struct word word;
	int status;

	while ((status = word_reader_next(reader, &word)) > 0)
		if (word_sorter_add(sorter, &word))
			return -1;
	return status < 0 ? -1 : word_sorter_report(sorter, unique, report);
}

static int
run(struct invocation *call)
{
	struct word_sorter sorter = {0};
	struct word_reader *reader = word_input_open_sorting(call, &sorter, 0);
	const int status = reader ? word_input_report(call, reader, sort_group, &sorter) : -1;

	word_sorter_free(&sorter);
	word_reader_close(reader);
	return status;
}

static const struct option_spec own_options[] = {
    {"unique", 'u', NULL, "print each word once", .flag = &unique},
    {0},
};

const struct command this_command = {
    .name = "word-sort",
    .summary = "Sort words by length, and then alphabetically.",
    .example = "maw-emit -K 10 -O bin genome.fa | word-sort | head",
    .options = WORD_INPUT_OPTIONS | OPTIONS_CANONICAL | OPTIONS_TOTALS | OPTIONS_MEMORY,
    .supplies = SUPPLY_WORDS,
    .own_options = own_options,
    .run = run,
};
