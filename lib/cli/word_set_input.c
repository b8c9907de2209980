/* Loads the list of words that word-scan and word-grep search for. */
#include "cli/word_set_input.h"

#include "cli/word_input.h"

const char *
word_set_take_path(struct invocation *call)
{
	const char *path = inputs_take_first(&call->inputs);
	const bool piped = strcmp(path, "-") == 0;

	if (piped + inputs_from_standard_input(&call->inputs) <= 1)
		return path;
	(void)fail_usage("give the words, and then the sequences; only one can be standard input");
	return NULL;
}

int
word_set_load(
    struct word_set *set, const struct invocation *call, const char *path, const struct text *text)
{
	struct word_options options = word_input_options(call);
	struct inputs inputs;

	options.alphabet = text->alphabet;
	if (alphabet_is_open(&text->alphabet))
		alphabet_init(&options.alphabet, text->alphabet.kind);
	options.pool = true;
	inputs_init(&inputs, &path, 1, call->threads);
	struct word_reader *reader = word_reader_open(&inputs, &options);
	bool failed = !reader ||
	    word_set_read(set, reader,
		text->both_strands || word_reader_facts(reader)->both_strands, call->threads);

	if (!failed)
		verbose("%s: words %zu, matched on %s", source_name_of(path), set->count,
		    set->text.both_strands ? "both strands" : "one strand");
	word_reader_close(reader);
	inputs_close(&inputs);
	return failed ? -1 : 0;
}
