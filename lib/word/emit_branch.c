/* Words that come as a context and a last letter, and are spelled only as far as is needed. */
#include "seq/text.h"
#include "word/context.h"
#include "word/private.h"

/* Up to this length, spelling a word whole is no dearer than looking at its ends. */
enum { END_LETTERS = 64 };

static unsigned
first_letter(const struct context *context, const struct branch *right)
{
	return context->mirrored || context->letters_only ? right->letter : context->left.letter;
}

static unsigned
last_letter(const struct context *context, const struct branch *right)
{
	return context->mirrored ? context->left.letter : right->letter;
}

/* Writes `count` letters of u, from letter `first`, in the direction that is reported. */
ALWAYS_INLINE int
spell_stretch(const struct emitter *emitter, const struct context *context, uint64_t first,
    uint64_t count, uint8_t *codes)
{
	const struct speller *speller = emitter->speller;

	if (context->mirrored)
		first = context->length - first - count;
	if (speller->spell(speller->engine, context, emitter->thread, first, count, codes))
		return -1;
	if (context->mirrored)
		reverse_codes(codes, emitter->report->bits, count);
	return 0;
}

/* The word as it is reported.  The words of one u share one spelling of it. */
static const uint8_t *
spell_word(struct emitter *emitter, const struct context *context, const struct branch *right)
{
	const unsigned bits = emitter->report->bits;

	if (!emitter->core_known || emitter->core_handle != context->handle ||
	    emitter->core_length != context->length || context->letters_only) {
		if (codes_reserve(&emitter->codes, bits, context->length + 2) ||
		    (context->length &&
			spell_stretch(emitter, context, 0, context->length,
			    emitter->codes.data + codes_size(bits, 1))))
			return NULL;
		emitter->core_known = true;
		emitter->core_handle = context->handle;
		emitter->core_length = context->length;
	}
	code_set(emitter->codes.data, bits, 0, first_letter(context, right));
	code_set(emitter->codes.data, bits, context->length + 1, last_letter(context, right));
	return emitter->codes.data;
}

/*
 * Compares the word with its reverse complement from the outside in.  Returns the sum of the first
 * two codes that face each other and are no complements, or 3 if there are none; or -1.
 */
static int
first_unpaired(struct emitter *emitter, const struct context *context, const struct branch *right)
{
	uint8_t head[END_LETTERS], tail[END_LETTERS];
	int sum = (int)(first_letter(context, right) + last_letter(context, right));

	if (sum == 3 && context->length <= 2 * END_LETTERS) {
		const uint8_t *codes = spell_word(emitter, context, right);

		for (uint64_t i = 1; codes && sum == 3 && 2 * i <= context->length + 1; i++)
			sum = codes[i] + codes[context->length + 1 - i];
		return codes ? sum : -1;
	}
	for (uint64_t done = 0; sum == 3 && 2 * done < context->length; done += END_LETTERS) {
		if (spell_stretch(emitter, context, done, END_LETTERS, head) ||
		    spell_stretch(
			emitter, context, context->length - done - END_LETTERS, END_LETTERS, tail))
			return -1;
		for (unsigned i = 0; sum == 3 && i < END_LETTERS; i++)
			sum = head[i] + tail[END_LETTERS - 1 - i];
	}
	return sum;
}

int
word_is_own_reverse(
    struct emitter *emitter, const struct context *context, const struct branch *right)
{
	const int sum =
	    context_word_length(context) % 2 ? 0 : first_unpaired(emitter, context, right);

	return sum < 0 ? -1 : sum == 3;
}

/* Whether the context's words belong to the query's shard: 1, 0 or -1. */
static int
is_in_shard(struct emitter *emitter, const struct context *context)
{
	const unsigned bits = emitter->report->bits, deciding = shard_letters(bits);
	uint8_t head[END_LETTERS] = {0};

	if (!emitter_checks_shard(emitter))
		return 1;
	if (context->length >= deciding &&
	    spell_stretch(emitter, context, 0, deciding, head + codes_size(bits, 1)))
		return -1;
	return shard_owns_word(emitter->query->shard, bits, head, context_word_length(context));
}

int
emitter_accepts(struct emitter *emitter, const struct context *context, const struct branch *right)
{
	const int accepted = is_in_shard(emitter, context);

	if (accepted <= 0 || !emitter->query->canonical)
		return accepted;
	const int sum = first_unpaired(emitter, context, right);

	return sum < 0 ? -1 : sum <= 3;
}

int
emit_context_total(struct emitter *emitter, const struct context *context, uint64_t words)
{
	const uint64_t length = context_word_length(context);
	const int accepted = words ? is_in_shard(emitter, context) : 0;

	return accepted > 0 ? emit_lengths(emitter, length, length, words) : accepted;
}

int
emit_counted_branch(struct emitter *emitter, const struct context *context,
    const struct branch *right, const struct word_counts *counts, const char *note)
{
	const struct needs needs = emitter->query->needs;
	const struct speller *speller = emitter->speller;
	const uint64_t length = context_word_length(context);
	int accepted = emitter_accepts(emitter, context, right);

	if (accepted <= 0)
		return accepted;
	if (!needs_each_word(needs))
		return emit_lengths(emitter, length, length, 1);
	struct found_word word = {.length = length, .counts = counts, .note = note};
	struct place place;

	/* A word of one letter gets the empty interval at the start of the first record. */
	if (needs.positions) {
		place = layout_place(emitter->report->layout,
		    context->letters_only ? 1 : speller->locate(speller->engine, context, right),
		    length - 1);
		word.place = &place;
		word.last = last_letter(context, right);
	}
	if (needs.letters && !(word.codes = spell_word(emitter, context, right)))
		return -1;
	return emit_unfiltered(emitter, &word);
}

int
emit_branch(struct emitter *emitter, const struct context *context, const struct branch *right,
    const char *note)
{
	return emit_counted_branch(emitter, context, right, NULL, note);
}
