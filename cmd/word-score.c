#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "cli/values.h"
#include "cli/word_input.h"
#include "stats/score.h"

static struct score_options options = {.max_order = MARKOV_ORDERS - 1, .threshold = 1};
static const char **texts;
static size_t text_count, text_capacity;

static int
add_text(struct invocation *call, const char *value)
{
	(void)call;
	if (RESERVE(texts, text_capacity, text_count + 1) < 0)
		return -1;
	texts[text_count++] = value;
	return 0;
}

static int
set_max_order(struct invocation *call, const char *value)
{
	uint64_t order;

	(void)call;
	if (parse_number("--max-order", value, 0, MARKOV_ORDERS - 1, &order) < 0)
		return -1;
	options.max_order = (unsigned)order;
	return 0;
}

static int
set_correction(struct invocation *call, const char *value)
{
	static const char *const names[] = {[CORRECTION_BONFERRONI] = "bonferroni",
	    [CORRECTION_FDR] = "fdr",
	    [CORRECTION_NONE] = "none"};
	int choice = parse_choice("--correction", value, names, COUNT_OF(names));

	(void)call;
	if (choice < 0)
		return -1;
	options.correction = (enum correction)choice;
	return 0;
}

static int
set_threshold(struct invocation *call, const char *value)
{
	(void)call;
	if (parse_real("--threshold", value, &options.threshold) < 0)
		return -1;
	if (options.threshold > 0 && options.threshold <= 1)
		return 0;
	return fail_usage("--threshold: '%s' is not above 0 and at most 1", value);
}

static bool
reads_standard_input(const struct inputs *inputs)
{
	for (size_t i = 0; i < inputs->count; i++)
		if (strcmp(inputs->paths[i], "-") == 0)
			return true;
	return inputs->count == 0;
}

static int
learn_model(const struct invocation *call, struct markov *model)
{
	struct inputs inputs;

	if (text_count == 0)
		return fail_usage("give the sequences that the words are absent from, with --text");
	inputs_init(&inputs, (char *const *)texts, text_count, call->threads);
	if (reads_standard_input(&inputs) && reads_standard_input(&call->inputs))
		return fail_usage("the text and the words cannot both be on standard input");
	int status = markov_learn(model, &inputs, &call->read);

	inputs_close(&inputs);
	return status;
}

static int
score_words(struct invocation *call, const struct markov *model)
{
	call->read.alphabet = model->alphabet;
	options.temporary_directory = word_input_directory();
	struct word_reader *reader = word_input_open(call);

	if (!reader)
		return -1;
	const struct word_facts *facts = word_reader_facts(reader);

	if (facts->from_stream && facts->both_strands != model->both_strands)
		warning("the words were found on %s; %s -r to score them so",
		    facts->both_strands ? "both strands" : "one strand",
		    facts->both_strands ? "give" : "leave out");
	int status = words_score(reader, model, &options, call->output);

	word_reader_close(reader);
	return status;
}

static int
run(struct invocation *call)
{
	struct markov model = {0};
	int status = learn_model(call, &model) < 0 ? -1 : score_words(call, &model);

	markov_free(&model);
	free(texts);
	return status;
}

static const struct option_spec own_options[] = {
    {"text", 0, "FILE", "the sequences that the words are absent from; repeatable", add_text},
    {"max-order", 0, "N", "use the Markov orders from 0 to this (default 3)", set_max_order},
    {"correction", 0, "NAME", "bonferroni (the default), fdr or none", set_correction},
    {"threshold", 0, "P", "only words whose corrected p-value is at most this", set_threshold},
    WORD_INPUT_OPTIONS,
    {0},
};

static const struct command command = {
    .name = "word-score",
    .operands = "--text FILE [file ...]",
    .summary = "Tell which absent words are surprising, by Markov models of their text.",
    .options = OPTIONS_INPUT | OPTIONS_STRANDS | OPTIONS_LENGTH,
    .own_options = own_options,
    .run = run,
};

int
main(int argc, char **argv)
{
	return command_main(&command, argc, argv);
}
