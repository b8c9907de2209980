#include "cli/word_input.h"
#include "stats/score.h"

static struct score_options options = {.max_order = MARKOV_ORDERS - 1, .threshold = 1};
static struct string_list texts;

static int
learn_model(const struct invocation *call, struct markov *model)
{
	struct inputs inputs;

	if (texts.count == 0)
		return fail_usage("give the sequences that the words are absent from, with --text");
	inputs_init(&inputs, texts.items, texts.count, call->threads);
	if (inputs_from_standard_input(&inputs) && inputs_from_standard_input(&call->inputs))
		return fail_usage("the text and the words cannot both be on standard input");
	int status = markov_learn(model, &inputs, &call->read);

	inputs_close(&inputs);
	return status;
}

static int
score_words(struct invocation *call, const struct markov *model)
{
	call->read.alphabet = model->alphabet;
	options.temporary_directory = call->temporary_directory;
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

	if (options.threshold <= 0 || options.threshold > 1)
		return fail_usage(
		    "--threshold: %g is not above 0 and at most 1", options.threshold);
	int status = learn_model(call, &model) < 0 ? -1 : score_words(call, &model);

	markov_free(&model);

	return status;
}

static const struct option_spec own_options[] = {
    {"text", 0, "FILE", "the sequences that the words are absent from; repeatable", .list = &texts},
    {"threshold", 0, "P", "only words whose corrected p-value is at most P (default: 1)",
	.real = &options.threshold},
    {"correction", 0, "NAME", "bonferroni (the default), fdr or none",
	.choice = &options.correction, .choices = CHOICES("bonferroni", "fdr", "none")},
    {"max-order", 0, "N", "use the Markov orders from 0 to N (default: 3)",
	.small_number = &options.max_order, .most = MARKOV_ORDERS - 1},
    {0},
};

static const struct command command = {
    .name = "word-score",
    .summary = "Tell which absent words are surprising, by Markov models of their text.",
    .example = "maw-emit -r -K 8 genome.fa | word-score -r --text genome.fa",
    .operands = "--text FILE [file ...]",
    .options = WORD_INPUT_OPTIONS | OPTIONS_INPUT | OPTIONS_STRANDS,
    .own_options = own_options,
    .run = run,
};

int
main(int argc, char **argv)
{
	return command_main(&command, argc, argv);
}
