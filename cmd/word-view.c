#include "cli/word_input.h"
#include "wordlist/word_queue.h"

static int
view_group(void *context, struct word_reader *reader, struct report *report)
{
	struct word_queue queue;
	struct word word;
	int more;

	(void)context;
	word_queue_start(&queue, report_emitter(report), word_reader_facts(reader)->bits);
	while ((more = word_reader_next(reader, &word)) > 0)
		if (word_queue_put(&queue, &word))
			break;
	return word_queue_finish(&queue, more == 0 ? 0 : -1);
}

static int
run(struct invocation *call)
{
	struct word_reader *reader = word_input_open(call);
	int status = reader ? word_input_report(call, reader, view_group, NULL) : -1;

	word_reader_close(reader);
	return status;
}

static const struct command command = {
    .name = "word-view",
    .summary = "Convert and filter word streams and word lists.",
    .example = "maw-emit -K 10 -O bin genome.fa | word-view --min-gc 40% -O fasta",
    .options = WORD_INPUT_OPTIONS | OPTIONS_CANONICAL | OPTIONS_TOTALS,
    .supplies = SUPPLY_WORDS,
    .run = run,
};

int
main(int argc, char **argv)
{
	return command_main(&command, argc, argv);
}
