/* The word kinds, each decided from a context. */
#include <math.h>
#include <stdlib.h>

#include "word/context.h"
#include "word/private.h"
#include "word/unique.h"

/* A word is `doubled` if two of its occurrences lie at each place. */
ALWAYS_INLINE struct word_counts
counts_of(const struct spelled_word *word, bool doubled)
{
	const double share = doubled ? 0.5 : 1;
	const double expected =
	    (double)word->left_count * (double)word->right_count / (double)word->core_count * share;

	return (struct word_counts){word->count, expected,
	    ((double)word->count * share - expected) / sqrt(expected > 1 ? expected : 1)};
}

static bool
passes_deviation(const struct query *query, struct word_counts counts)
{
	return (counts.deviation >= query->min_deviation &&
		   counts.deviation <= query->max_deviation) ||
	    !query_bounds_deviation(query);
}

int
emit_spelled_word(struct emitter *emitter, const struct spelled_word *word)
{
	const struct query *query = emitter->query;
	const struct report *report = emitter->report;
	const struct word_counts counts = query->needs.counts
	    ? counts_of(word, report->both_strands && codes_pair_up(word->codes, word->length))
	    : (struct word_counts){0};
	struct found_word found = {word->length, word->codes, .last = word->codes[word->length - 1],
	    .counts = query->needs.counts ? &counts : NULL};

	if (query->needs.counts && !passes_deviation(query, counts))
		return 0;
	if (!query->needs.positions)
		return emit_word(emitter, &found);
	const struct place place = layout_place(report->layout, word->witness, word->length - 1);

	found.place = &place;
	return emit_word(emitter, &found);
}

static int
take_word(struct emitter *emitter, const struct context *context, const struct branch *right,
    const struct branch *word, const struct word_counts *counts)
{
	if (!word || !emitter->query->places)
		return emit_counted_branch(emitter, context, right, counts, NULL);
	unique_places_mark(emitter->query->places, word->handle, context_word_length(context));
	return 0;
}

/* `right` is ub, and `word` is aub, or NULL if that is absent. */
static int
found(struct emitter *emitter, const struct context *context, const struct branch *right,
    const struct branch *word)
{
	const struct query *query = emitter->query;

	if (!emitter->report->form.type->needs.counts && !query_bounds_deviation(query))
		return take_word(emitter, context, right, word, NULL);
	int doubled =
	    emitter->report->both_strands ? word_is_own_reverse(emitter, context, right) : 0;

	if (doubled < 0)
		return -1;
	const struct spelled_word counted = {
	    .count = word ? word->count : 0, context->left.count, right->count, context->count};
	const struct word_counts counts = context->letters_only
	    ? (struct word_counts){counted.count, NAN, NAN}
	    : counts_of(&counted, doubled);

	return passes_deviation(query, counts) ? take_word(emitter, context, right, word, &counts)
					       : 0;
}

/* b follows u, but not au. */
static int
absent_words(struct emitter *emitter, const struct context *context)
{
	if (emitter_counts_only(emitter) && !query_bounds_deviation(emitter->query))
		return emit_context_total(
		    emitter, context, context->core_branches - context->left_branches);
	for (unsigned i = 0, j = 0; i < context->core_branches; i++) {
		const struct branch *right = &context->of_core[i];

		if (j < context->left_branches && context->of_left[j].letter == right->letter)
			j++;
		else if (found(emitter, context, right, NULL))
			return -1;
	}
	return 0;
}

/* b follows au, and u branches on both sides. */
static int
bispecial_factors(struct emitter *emitter, const struct context *context)
{
	if (!context->left_special || context->core_branches < 2)
		return 0;
	for (unsigned j = 0; j < context->left_branches; j++) {
		const struct branch *word = &context->of_left[j];

		if (found(emitter, context, context_core_branch(context, word->letter), word))
			return -1;
	}
	return 0;
}

/* aub is rarer than au and than ub. */
static int
rare_words(struct emitter *emitter, const struct context *context)
{
	const struct query *query = emitter->query;

	for (unsigned j = 0; j < context->left_branches; j++) {
		const struct branch *word = &context->of_left[j];

		if (word->count < query->min_count || word->count > query->max_count)
			continue;
		const struct branch *right = context_core_branch(context, word->letter);

		if ((context->letters_only ||
			(word->count < context->left.count && word->count < right->count)) &&
		    found(emitter, context, right, word))
			return -1;
	}
	return query->min_count == 0 ? absent_words(emitter, context) : 0;
}

/* aub has one owner, and au and ub have several. */
static int
private_words(struct emitter *emitter, const struct context *context)
{
	const struct owners *owners = emitter->query->owners;

	if (!context->letters_only && !label_is_shared(context->left.texts))
		return 0;
	for (unsigned j = 0; j < context->left_branches; j++) {
		const struct branch *word = &context->of_left[j];
		const struct branch *right = context_core_branch(context, word->letter);
		const uint32_t owner = (uint32_t)*word->texts;

		if (label_is_shared(word->texts) ||
		    (!context->letters_only && !label_is_shared(right->texts)))
			continue;
		int result = owners->totals
		    ? emitter_accepts(emitter, context, right)
		    : emit_branch(emitter, context, right, owners->names[owner]);

		if (result < 0)
			return -1;
		if (owners->totals)
			owners->totals[emitter->thread * owners->stride + owner] +=
			    (unsigned)result;
	}
	return 0;
}

int
emit_context(struct emitter *emitter, const struct context *context)
{
	const struct query *query = emitter->query;

	if (!query_takes_length(query, context_word_length(context)))
		return 0;
	switch (query->kind) {
	case WORD_ABSENT:
		return absent_words(emitter, context);
	case WORD_BISPECIAL:
		return bispecial_factors(emitter, context);
	case WORD_RARE:
		return rare_words(emitter, context);
	case WORD_PRIVATE:
		return private_words(emitter, context);
	case WORD_GENERALIZED:
		break;
	}
	return query->compare(emitter, context);
}

/* `context` has the letters that occur, and its `left` has every text. */
static int
emit_whole_alphabet(struct emitter *emitter, struct context *context)
{
	const unsigned size = emitter->report->alphabet.size;
	struct branch *alphabet = memory_alloc(size, sizeof(*alphabet));

	if (!alphabet)
		return -1;
	for (unsigned code = 0; code < size; code++)
		alphabet[code] = (struct branch){.texts = context->left.texts, .letter = code};
	context->of_core = alphabet;
	context->core_branches = size;
	int result = emit_context(emitter, context);

	free(alphabet);
	return result;
}

/*
 * A text may be one short record of many, so only a list of absent letters costs by the alphabet.
 */
int
emit_letters(struct emitter *emitter, const struct branch *letters, unsigned count)
{
	const struct query *query = emitter->query;
	struct context context = {.letters_only = true,
	    .of_core = letters,
	    .core_branches = count,
	    .of_left = letters,
	    .left_branches = count};

	if (query->shard.index != 0 || !query_takes_length(query, 1) ||
	    query_bounds_deviation(query))
		return 0;
	if (query->kind == WORD_ABSENT && emitter_counts_only(emitter))
		return emit_lengths(emitter, 1, 1, emitter->report->alphabet.size - count);
	if (query->kind == WORD_ABSENT || (query->kind == WORD_RARE && query->min_count == 0))
		return emit_whole_alphabet(emitter, &context);
	if (query->kind != WORD_GENERALIZED)
		return emit_context(emitter, &context);
	uint64_t *every_text = memory_zeroed(query_label_words(query), sizeof(*every_text));

	if (!(context.left.texts = every_text))
		return -1;
	for (size_t text = 0; text < query->text_count; text++)
		bit_set(every_text, text);
	int result = emit_whole_alphabet(emitter, &context);

	free(every_text);
	return result;
}
