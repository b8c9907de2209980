#include "cli/word_input.h"
#include "wordlist/word_queue.h"

static int
print_words(void *context, size_t task, struct emitter *emitter)
{
	struct word_reader *reader = context;
	struct word_queue queue;
	struct word word;
	int status;

	(void)task;
	word_queue_start(&queue, emitter, word_reader_facts(reader)->bits);
	while ((status = word_reader_next(reader, &word)) > 0)
		if (word_queue_put(&queue, &word) < 0)
			break;
	return word_queue_finish(&queue, status == 0 ? 0 : -1);
}

static int
view_group(void *context, struct word_reader *reader, struct report *report)
{
	(void)context;
	return report_run(report, NULL, 1, print_words, reader);
}

static int
run(struct invocation *call)
{
	struct word_reader *reader = word_input_open(call);
	int status = reader ? word_input_report(call, reader, view_group, NULL) : -1;

	word_reader_close(reader);
	return status;
}

static const struct option_spec own_options[] = {WORD_INPUT_OPTIONS, {0}};

static const struct command command = {
    .name = "word-view",
    .operands = "[file ...]",
    .summary = "Convert and filter word streams and word lists.",
    .options = OPTIONS_ALPHABET | OPTIONS_CANONICAL | OPTIONS_LENGTH | OPTIONS_COUNT,
    .formats = WORD_FORMATS,
    .own_options = own_options,
    .run = run,
};

int
main(int argc, char **argv)
{
	return command_main(&command, argc, argv);
}
