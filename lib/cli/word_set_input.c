/* Loads the list of words that word-scan and word-grep search for. */
#include "cli/word_set_input.h"

#include "cli/word_input.h"

enum { LIST_SAMPLE = 1 << 12, GENOME_LETTERS = 1000, GENOME_WIDTH = 50 };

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

/* Returns the start of the line after the one at `line`, or `end`. */
static const uint8_t *
next_line(const uint8_t *line, const uint8_t *end)
{
	const uint8_t *feed = memchr(line, '\n', (size_t)(end - line));

	return feed ? feed + 1 : end;
}

/* Returns whether `data`, up to `end`, is FASTA whose first record is long, and in long lines. */
static bool
starts_like_genome(const uint8_t *data, const uint8_t *end)
{
	const uint8_t *letters = next_line(data, end);

	return *data == '>' && end - letters >= GENOME_LETTERS &&
	    !memchr(letters, '>', GENOME_LETTERS) && !memchr(letters, '\t', GENOME_LETTERS) &&
	    line_length(letters, GENOME_LETTERS) >= GENOME_WIDTH;
}

/* Refuses a list that is an index or reads, and warns of one that may be a genome.  0 or -1. */
static int
check_list(const struct input *list, const struct word_options *options, const char *remedy)
{
	const char *name = source_name(list->source);
	const uint8_t *data;
	size_t size;

	if (list->kind == STREAM_REFERENCE || list->kind == STREAM_CDAWG ||
	    list->kind == STREAM_SEQUENCE)
		return fail("%s: this is %s, not a list of words; %s", name,
		    list->kind == STREAM_SEQUENCE ? "a sequence stream" : "an index", remedy);
	if (list->kind != STREAM_NONE || options->format != LIST_AUTO ||
	    !(alphabet_has_strands(&options->alphabet) ||
		options->alphabet.kind == ALPHABET_PROTEIN ||
		options->alphabet.kind == ALPHABET_IUPAC))
		return 0;
	if (source_peek(list->source, LIST_SAMPLE, &data, &size))
		return -1;
	const uint8_t *end = data + size, *third = next_line(next_line(data, end), end);

	if (third < end && *data == '@' && *third == '+')
		return fail("%s: this is FASTQ, not a list of words; give the words first", name);
	if (size > 0 && starts_like_genome(data, end))
		warning("%s: it looks like a genome, but is read as a list of whole words; %s",
		    name, remedy);
	return 0;
}

int
word_set_load(struct word_set *set, const struct invocation *call, const char *path,
    const struct text *text, struct looseness looseness, const char *remedy)
{
	struct word_options options = word_input_options(call);
	struct inputs inputs;
	struct input list;

	if (looseness.degenerate && alphabet_need_strands(&text->alphabet, "--degenerate"))
		return -1;
	options.alphabet = text->alphabet;
	if (alphabet_is_open(&text->alphabet))
		alphabet_init(&options.alphabet, text->alphabet.kind);
	if (looseness.degenerate)
		alphabet_init(&options.alphabet, ALPHABET_IUPAC);
	options.pool = true;
	inputs_init(&inputs, &path, 1, call->threads);
	const int found = inputs_peek(&inputs, &list);
	struct word_reader *reader = found < 0 || (found && check_list(&list, &options, remedy))
	    ? NULL
	    : word_reader_open(&inputs, &options);
	const bool both_strands =
	    text->both_strands || (reader && word_reader_facts(reader)->both_strands);
	const bool failed = !reader ||
	    word_set_read(set, reader, both_strands, looseness.mismatches, call->threads);

	set->name = source_name_of(path);
	set->remedy = remedy;
	if (!failed && found && set->count == 0)
		warning("%s: it gives no word, so nothing can match", set->name);
	if (!failed)
		verbose("%s: words %zu, matched on %s", source_name_of(path), set->count,
		    both_strands ? "both strands" : "one strand");
	word_reader_close(reader);
	inputs_close(&inputs);
	return failed ? -1 : 0;
}
