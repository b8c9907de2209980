/*
 * Every way of matching must give the same words, counts, places and regions; and a word set must
 * find those words as often as they were counted.  Two bytes choose the options.  The rest spells
 * a reference, a target and perhaps a control, with '>' between them; see spell().
 */
#include "fuzz.h"

#include <stdlib.h>
#include <string.h>

#include "match/methods.h"
#include "specific/specific.h"
#include "word/emitter.h"
#include "wordset/word_set.h"

enum { REFERENCE, TARGET, CONTROL, TEXTS };
enum { TEXT_MAX = 12000, REPEAT = 320, COPY = 200 };
enum way { INDEX, ANCHORS, EXCERPT, GRAPH, BITMAP, WAYS };

struct trial {
	struct buffer fasta[TEXTS];
	struct read_options read;
	struct query query;
	struct specific_plan plan;
	struct output_type type;
	struct output *output;

	/* What the search at hand has reported. */
	uint64_t digest, places;
	struct word_set *words; /* NULL unless they are collected */
};

/* An output type's writer has no context. */
static struct trial trial;

/*
 * A newline starts a record, and N is a break.  '*' repeats the last few letters, and '=' copies
 * from the reference; the next byte says how many, or from where.  Any other byte is a base.
 */
static int
spell(const uint8_t *data, size_t size)
{
	struct buffer all = {0};
	bool failed = buffer_append(&all, "ACGTACGT", 8);

	for (size_t i = 0, text = 0; !failed && i < size && all.size < TEXT_MAX; i++) {
		const size_t before = all.size, argument = i + 1 < size ? data[i + 1] : 0;
		const size_t from =
		    data[i] == '*' ? before - 1 - argument % 8 : argument * before / 256;
		struct buffer *to = &trial.fasta[text += data[i] == '>' && text < CONTROL];

		if (!to->size || data[i] == '\n')
			failed = buffer_append(to, "\n>r\nA", 5);
		if (data[i] == '*' || data[i] == '=')
			for (size_t k = 0, count = data[i++] == '*' ? REPEAT : COPY; k < count; k++)
				failed = failed || buffer_byte(&all, all.data[from + k]);
		else
			failed = failed ||
			    buffer_byte(
				&all, data[i] == 'N' ? 'N' : (uint8_t) "ACTG"[data[i] / 2 % 4]);
		failed = failed || buffer_append(to, all.data + before, all.size - before);
	}
	buffer_free(&all);
	return failed ? -1 : 0;
}

static int
take_word(struct emitter *emitter, const struct found_word *word)
{
	const uint64_t count = word->note ? strtoull(word->note, NULL, 10) : 0;
	bool palindrome = trial.read.both_strands;

	(void)emitter;
	trial.digest = mix_bits(trial.digest + word->length) + count;
	if (word->place)
		trial.digest =
		    mix_bits(trial.digest) + 2 * word->place->start + word->place->reverse;
	for (uint64_t i = 0; i < word->length; i++) {
		trial.digest = trial.digest * 5 + word->codes[i];
		palindrome &= word->codes[i] + word->codes[word->length - 1 - i] == 3;
	}
	trial.places += count >> palindrome;
	return trial.words ? word_set_add(trial.words, word->codes, word->length) : 0;
}

static int
open_text(struct batches *batches, struct inputs *inputs, const struct buffer *fasta)
{
	inputs_init(inputs, NULL, 0, 1);
	batches->threads = 1;
	if (!(inputs->source = source_open_memory("input", fasta->data + 1, fasta->size - 1)))
		return -1;
	return batches_open(batches, inputs, &trial.read) ? -1 : reader_finish(batches->reader);
}

static int
prepare(struct reference *reference, enum way way, const struct text *target)
{
	uint64_t needed;

	if (way == EXCERPT)
		return index_excerpt(reference, target);
	if (way == GRAPH &&
	    cdawg_build(&reference->text, &(struct cdawg_plan){CDAWG_FORWARD, .threads = 1},
		&reference->graph, &needed))
		return -1;
	if (way == GRAPH || way == BITMAP)
		return reference_prepare(reference, NULL);
	if (index_build(reference, &reference->text))
		return -1;
	return way == ANCHORS ? anchors_build(&reference->anchors, &reference->text, 1) : 0;
}

static int
no_check(void *context)
{
	(void)context;
	return 0;
}

static int
search(enum way way)
{
	struct inputs inputs[TEXTS] = {0};
	struct batches batches[TEXTS] = {0};
	struct specific_plan plan = trial.plan;
	struct reference reference = {
	    .plan = {plan.length ? plan.length : trial.query.max_length, .threads = 1}};
	struct report *report =
	    report_open(trial.output, &trial.query, (struct output_form){.type = &trial.type}, 1);
	bool failed = !report;

	for (unsigned text = 0; !failed && text < TEXTS && trial.fasta[text].size; text++)
		failed = open_text(&batches[text], &inputs[text], &trial.fasta[text]);
	reference_take_text(&reference, &batches[REFERENCE].text);
	plan.targets = &batches[TARGET];
	plan.controls = trial.fasta[CONTROL].size ? &batches[CONTROL] : NULL;
	trial.digest = trial.places = 0;
	failed = failed || prepare(&reference, way, &plan.targets->text) ||
	    specific_search(&reference, &plan, report);
	reference_free(&reference);
	report_free(report);
	for (unsigned text = 0; text < TEXTS; text++) {
		batches_close(&batches[text]);
		inputs_close(&inputs[text]);
	}
	return failed ? -1 : 0;
}

static int
count_match(void *context, const struct slice *slice, uint64_t position, uint32_t pattern)
{
	(void)slice, (void)position, (void)pattern;
	++*(uint64_t *)context;
	return 0;
}

static int
search_slice(void *context, const struct slice *slice)
{
	return word_set_search(trial.words, slice, NULL, count_match, context);
}

/* No reported word starts with another, so each place is one match. */
static int
recount(void)
{
	struct word_set set;
	struct inputs inputs = {0};
	struct batches target = {0};
	uint64_t matches = 0;
	bool failed =
	    word_set_init(trial.words = &set, &trial.read.alphabet, trial.read.both_strands) ||
	    search(INDEX) || word_set_finish(&set, 1) ||
	    open_text(&target, &inputs, &trial.fasta[TARGET]);

	if (!failed && set.count) {
		const struct pieces pieces =
		    pieces_of(&target.text, 0, target.text.layout.size, set.longest, 1);

		failed = pieces_run(&pieces, 1, search_slice, &matches);
	}
	if (!failed && matches != trial.places)
		abort();
	batches_close(&target);
	inputs_close(&inputs);
	word_set_free(&set);
	return failed ? -1 : 0;
}

static void
choose_options(unsigned first, unsigned second)
{
	static const uint64_t lengths[] = {UINT64_MAX, 3, 6, 9, 31, 33, 300, 5000};
	const unsigned form = second % 3;

	alphabet_init(&trial.read.alphabet, ALPHABET_DNA);
	query_init(&trial.query);
	trial.read.both_strands = trial.query.canonical = first & 8;
	trial.plan = (struct specific_plan){.min_count = second / 3 % 3,
	    .min_targets = 1 + (first >> 5 == 7),
	    .per_record = true,
	    .max_control = second / 9 % 3,
	    .check = no_check};
	if (first & 16 && first % 8 && first % 8 < 7)
		trial.plan.length = lengths[first % 8];
	else
		trial.query.max_length = lengths[first % 8];
	trial.type = (struct output_type){"digest", .write = take_word,
	    .needs = {
		.lengths = true, .letters = true, .positions = form > 0, .regions = form > 1}};
}

/* Every text is sound, so a failure is a finding too. */
int
fuzz_target(struct fuzz *fuzz)
{
	trial = (struct trial){.output = fuzz->output};
	if (fuzz->size < 2)
		return 0;
	choose_options(fuzz->data[0], fuzz->data[1]);
	if (spell(fuzz->data + 2, fuzz->size - 2))
		abort();
	for (uint64_t way = 0, digest = 0;
	     trial.fasta[TARGET].size && trial.fasta[REFERENCE].size && way < WAYS; way++) {
		if (search((enum way)way) || (way > 0 && trial.digest != digest) ||
		    (way == BITMAP && !trial.type.needs.positions && recount()))
			abort();
		digest = trial.digest;
	}
	for (unsigned text = 0; text < TEXTS; text++)
		buffer_free(&trial.fasta[text]);
	return 0;
}
