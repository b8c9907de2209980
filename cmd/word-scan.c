/* word-scan: counts or locates the words of a list in sequences. */
#include "cli/word_set_input.h"
#include "wordset/word_scan.h"

enum { AS_TEXT, AS_TSV, AS_BED };

static bool by_file;
static struct looseness looseness;

static int
run(struct invocation *call)
{
	const struct scan_plan plan = {call->format == AS_BED ? SCAN_PLACES
		: call->per_record                            ? SCAN_BY_RECORD
		: by_file                                     ? SCAN_BY_FILE
							      : SCAN_BY_WORD,
	    call->format == AS_TSV};
	struct batches batches = {.threads = call->threads,
	    .growing = true,
	    .plan = {.anonymous = plan.result <= SCAN_BY_FILE,
		.files_apart = by_file,
		.may_be_empty = true,
		.coordinates = plan.result == SCAN_PLACES}};
	struct word_set set = {0};

	if (call->format == AS_BED && call->per_record)
		return fail_usage("give --per-record or -O bed, not both");
	if (by_file && plan.result != SCAN_BY_FILE)
		return fail_usage("--by-file counts words; drop --per-record and -O bed");
	const char *words = word_set_take_path(call);
	const bool failed = !words || batches_open(&batches, &call->inputs, &call->read) ||
	    word_set_load(&set, call, words, &batches.text, looseness,
		"give the words first, or use word-grep --length to match a genome's k-mers") ||
	    word_scan(&set, &batches, plan, call->output);

	batches_close(&batches);
	word_set_free(&set);
	return failed ? -1 : 0;
}

static const struct option_spec own_options[] = {
    MISMATCHES_OPTION(looseness),
    DEGENERATE_OPTION(looseness),
    {"by-file", 0, NULL, "a column of counts for each file", .flag = &by_file},
    {0},
};

static const struct command command = {
    .name = "word-scan",
    .summary = "Count or locate the words of a list in sequences.",
    .example = "maw-emit -r -K 8 host.fa | word-scan - virus.fa",
    .operands = "words [file ...]",
    .options = WORD_SET_OPTIONS | OPTIONS_PER_RECORD,
    .formats = CHOICES("text", "tsv", "bed"),
    .formats_help = "text (the default), tsv or bed: each occurrence",
    .own_options = own_options,
    .run = run,
};

int
main(int argc, char **argv)
{
	return command_main(&command, argc, argv);
}
