/* word-score: learns models of a text, or of each group's part of it, and scores absent words. */
#include <inttypes.h>

#include "base/budget.h"
#include "cli/word_input.h"
#include "engine/kmer/kmer.h"
#include "seq/region.h"
#include "stats/score.h"

static struct score_options options = {.max_order = MARKOV_ORDERS - 1, .threshold = 1};
static struct string_list texts;

enum {
	KEPT_SHARE = 4, /* a text is kept if the memory has this many bytes a position */
	SPARE_BITS = 6  /* by which the set of short words is deeper than the text's size */
};

struct scoring {
	struct batches batches;
	bool kept; /* the batches' text is whole */
	struct record_index records;
	struct markov whole, own;

	/* The short words of the text that the group at hand is scored against. */
	struct kmer_set whole_words, own_words;
	const struct kmer_set *words;
	uint64_t occurring;
	bool warned_of_group;
};

static int
learn_range(const struct batches *batches, uint64_t start, uint64_t end, struct markov *model,
    struct kmer_set *words)
{
	const struct text *text = &batches->text;
	const unsigned depth =
	    (unsigned)min_u64(bit_width(end - start) + SPARE_BITS, KMER_QUICK_BITS) / text->bits;

	markov_free(model);
	kmer_set_free(words);
	if (markov_learn_range(model, text, start, end) ||
	    kmer_set_init(words, text->bits, depth, batches->threads) ||
	    kmer_set_add(words, text, start, end))
		return -1;
	return kmer_set_close(words, text->both_strands);
}

static int
learn_text(struct scoring *scoring, struct invocation *call)
{
	struct batches *batches = &scoring->batches;
	struct inputs inputs;

	inputs_init(&inputs, texts.items, texts.count, call->threads);
	if (inputs_from_standard_input(&inputs) && inputs_from_standard_input(&call->inputs))
		return fail_usage("the text and the words cannot both be on standard input");
	int more = batches_open(batches, &inputs, &call->read) ? -1
	    : alphabet_is_open(&batches->text.alphabet)
	    ? 0
	    : batches_read_ahead(batches, budget_cap() / KEPT_SHARE);

	scoring->kept = more == 0;
	bool failed = more < 0 ||
	    (scoring->kept ? learn_range(batches, 1, batches->text.layout.size, &scoring->whole,
				 &scoring->whole_words) ||
			record_index_add(&scoring->records, &batches->text.layout)
			   : markov_learn(&scoring->whole, batches));

	reader_close(batches->reader);
	batches->reader = NULL;
	inputs_close(&inputs);
	if (!failed && scoring->whole.lengths.row_count == 0)
		return fail("--text: it has no letters");
	return failed ? -1 : 0;
}

/* A group is named after its record under --per-record, and after its file among several graphs. */
static bool
find_group(struct scoring *scoring, const char *name, uint64_t *start, uint64_t *end)
{
	const struct layout *layout = &scoring->batches.text.layout;
	const struct record *record = record_index_sole(&scoring->records, name);

	if (record) {
		*start = record->start;
		*end = record->start + record->length;
		return true;
	}
	for (size_t i = 0; i < layout->part_count; i++)
		if (strcmp(layout_name(layout, layout->parts[i].name), name) == 0) {
			*start = layout->parts[i].start;
			*end =
			    i + 1 < layout->part_count ? layout->parts[i + 1].start : layout->size;
			return true;
		}
	return false;
}

static const struct markov *
begin_group(void *context, const char *name)
{
	struct scoring *scoring = context;
	uint64_t start, end;

	scoring->words = &scoring->whole_words;
	if (name && scoring->kept && find_group(scoring, name, &start, &end)) {
		scoring->words = &scoring->own_words;
		return learn_range(
			   &scoring->batches, start, end, &scoring->own, &scoring->own_words)
		    ? NULL
		    : &scoring->own;
	}
	if (name && !scoring->warned_of_group)
		warning("group '%s' is scored against all of the text, which %s; --pool means that",
		    name,
		    scoring->kept ? "has no one record or file of that name"
				  : "is too large to keep");
	scoring->warned_of_group |= name != NULL;
	return &scoring->whole;
}

static void
check_word(void *context, const struct word *word)
{
	struct scoring *scoring = context;
	const struct kmer_set *words = scoring->words;
	const unsigned length = (unsigned)word->length;

	scoring->occurring += word->length <= words->depth &&
	    kmer_set_has(
		words, length, kmer_index(word_head(word, words->bits), words->bits, length));
}

static int
score_words(struct scoring *scoring, struct invocation *call)
{
	const struct markov *model = &scoring->whole;

	call->read.alphabet = model->alphabet;
	options.temporary_directory = call->temporary_directory;
	struct word_reader *reader = word_input_open(call);

	if (!reader)
		return -1;
	const struct word_facts *facts = word_reader_facts(reader);
	const bool other_strands = facts->from_stream && facts->both_strands != model->both_strands;

	if (other_strands)
		warning("the words were found on %s; %s -r to score them so",
		    facts->both_strands ? "both strands" : "one strand",
		    facts->both_strands ? "give" : "leave out");
	int result = words_score(reader,
	    &(struct score_texts){&model->alphabet, scoring, begin_group, check_word}, &options,
	    call->output);

	if (result == 0 && scoring->occurring && !other_strands)
		warning("at least %" PRIu64
			" of the words occur in the text, so their scores mean nothing; give the "
			"--text, and the -r, that they were found with",
		    scoring->occurring);
	word_reader_close(reader);
	return result;
}

static int
run(struct invocation *call)
{
	struct scoring scoring = {.batches = {.threads = call->threads, .growing = true}};

	if (options.threshold <= 0 || options.threshold > 1)
		return fail_usage(
		    "--threshold: %g is not above 0 and at most 1", options.threshold);
	if (texts.count == 0)
		return fail_usage("give the sequences that the words are absent from, with --text");
	bool failed = learn_text(&scoring, call) || score_words(&scoring, call);

	markov_free(&scoring.whole);
	markov_free(&scoring.own);
	kmer_set_free(&scoring.whole_words);
	kmer_set_free(&scoring.own_words);
	record_index_free(&scoring.records);
	batches_close(&scoring.batches);
	return failed ? -1 : 0;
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

const struct command this_command = {
    .name = "word-score",
    .summary = "Tell which absent words are surprising, by Markov models of their text.",
    .example = "maw-emit -r -K 8 genome.fa | word-score -r --text genome.fa",
    .operands = "--text FILE [file ...]",
    .options = WORD_INPUT_OPTIONS | OPTIONS_INPUT | OPTIONS_STRANDS,
    .own_options = own_options,
    .run = run,
};
