/* word-view: copies the words that pass its filters, in any output type. */
#include "cli/word_input.h"
#include "wordlist/word_queue.h"

static uint64_t min_count, max_count = UINT64_MAX;
static bool by_count;

static int
view_group(void *context, struct word_reader *reader, struct report *report)
{
	struct word_queue queue = {report_emitter(report), .bits = word_reader_facts(reader)->bits};
	struct word word;
	int more;

	(void)context;
	while ((more = word_reader_next(reader, &word)) > 0)
		if ((!by_count || (word.count >= min_count && word.count <= max_count)) &&
		    word_queue_put(&queue, &word))
			break;
	return word_queue_finish(&queue, more == 0 ? 0 : -1);
}

static int
run(struct invocation *call)
{
	if (min_count > max_count)
		return fail_usage("--min-count is above --max-count");
	call->words.counts = by_count ? COUNTS_NEEDED : COUNTS_IGNORED;
	struct word_reader *reader = word_input_open(call);
	int status = reader ? word_input_report(call, reader, view_group, NULL) : -1;

	word_reader_close(reader);
	return status;
}

static const struct option_spec own_options[] = {
    {"min-count", 0, "N", "only words with a count of at least N, printed with it",
	.number = &min_count, .given = &by_count},
    {"max-count", 0, "N", "only words with a count of at most N, printed with it",
	.number = &max_count, .given = &by_count},
    {0},
};

const struct command this_command = {
    .name = "word-view",
    .summary = "Convert and filter word streams and word lists.",
    .example = "maw-emit -K 10 -O bin genome.fa | word-view --min-gc 40% -O fasta",
    .options = WORD_INPUT_OPTIONS | OPTIONS_CANONICAL | OPTIONS_TOTALS,
    .supplies = SUPPLY_WORDS,
    .own_options = own_options,
    .run = run,
};
