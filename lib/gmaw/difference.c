#include "gmaw/difference.h"

#include <stdlib.h>

#include "base/memory.h"
#include "gmaw/mask.h"
#include "seq/alphabet.h"

/* With fewer texts than this, a large alphabet has more letters than there are labels. */
enum { FEW_TEXTS = 8, LETTER_SET_WORDS = ALPHABET_MAX / 64 };

struct letter_set {
	uint64_t bits[LETTER_SET_WORDS];
};

/* The letters b after one u, by label(ub).  They do the work of the paper's skip links. */
struct skip_table {
	bool known;
	uint64_t handle, length;
	struct letter_set by_label[1 << (FEW_TEXTS - 1)];
	uint8_t branch_of[ALPHABET_MAX];
};

struct mask_scratch {
	_Alignas(CACHE_LINE) uint64_t *mask;
	char *note;
	struct skip_table skips;
};

struct difference {
	enum set_operation operation; /* SET_AND is a mask of every text */
	size_t text_count, words;
	uint64_t *wanted; /* the mask, or every text */
	struct mask_scratch *scratch;
	unsigned threads;
};

ALWAYS_INLINE bool
is_selected(const struct difference *difference, const uint64_t *mask, size_t words)
{
	if (difference->operation == SET_MASK)
		return masks_equal(mask, difference->wanted, words);
	return !mask_is_empty(mask, words) &&
	    (difference->operation == SET_OR || !masks_equal(mask, difference->wanted, words));
}

ALWAYS_INLINE int
consider(struct emitter *emitter, const struct context *context, const struct branch *right,
    unsigned *next, size_t words)
{
	const struct difference *difference = emitter->query->comparison;
	const struct mask_scratch *scratch = &difference->scratch[emitter->thread];

	mask_of_word(context, right, next, words, scratch->mask);
	if (!is_selected(difference, scratch->mask, words))
		return 0;
	for (size_t text = 0; scratch->note && text < difference->text_count; text++)
		scratch->note[text] = (char)('0' + bit_get(scratch->mask, text));
	return emit_branch(emitter, context, right, scratch->note);
}

static void
learn_core(struct skip_table *skips, const struct context *context, unsigned labels)
{
	if (skips->known && skips->handle == context->handle && skips->length == context->length)
		return;
	memset(skips->by_label, 0, labels * sizeof(*skips->by_label));
	for (unsigned i = 0; i < context->core_branches; i++) {
		const struct branch *right = &context->of_core[i];

		bit_set(skips->by_label[*right->texts].bits, right->letter);
		skips->branch_of[right->letter] = (uint8_t)i;
	}
	skips->known = true;
	skips->handle = context->handle;
	skips->length = context->length;
}

/* Visits only the letters that follow au, and those that are sure to end a selected word. */
static int
compare_with_skips(struct emitter *emitter, const struct context *context)
{
	const struct difference *difference = emitter->query->comparison;
	struct skip_table *skips = &difference->scratch[emitter->thread].skips;
	const unsigned labels = 1U << difference->text_count;
	struct letter_set letters = {0};
	unsigned next = 0;

	learn_core(skips, context, labels);
	for (unsigned label = 1; label < labels; label++)
		if (is_selected(difference, &(uint64_t){label & *context->left.texts}, 1))
			for (unsigned i = 0; i < LETTER_SET_WORDS; i++)
				letters.bits[i] |= skips->by_label[label].bits[i];
	for (unsigned i = 0; i < context->left_branches; i++)
		bit_set(letters.bits, context->of_left[i].letter);
	for (unsigned i = 0; i < LETTER_SET_WORDS; i++)
		for (uint64_t rest = letters.bits[i]; rest; rest &= rest - 1) {
			unsigned branch = skips->branch_of[64 * i + trailing_zeros(rest)];

			if (consider(emitter, context, &context->of_core[branch], &next, 1))
				return -1;
		}
	return 0;
}

ALWAYS_INLINE int
compare_branches(struct emitter *emitter, const struct context *context, size_t words)
{
	const struct difference *difference = emitter->query->comparison;

	for (size_t i = 0; difference->operation == SET_MASK && i < words; i++)
		if (difference->wanted[i] & ~context->left.texts[i])
			return 0;
	if (difference->text_count < FEW_TEXTS && !context->letters_only &&
	    context->core_branches > 2U << difference->text_count)
		return compare_with_skips(emitter, context);
	for (unsigned i = 0, next = 0; i < context->core_branches; i++)
		if (consider(emitter, context, &context->of_core[i], &next, words))
			return -1;
	return 0;
}

static int
compare(struct emitter *emitter, const struct context *context)
{
	const size_t words = query_label_words(emitter->query);

	return words == 1 ? compare_branches(emitter, context, 1)
			  : compare_branches(emitter, context, words);
}

static int
count_masks(struct emitter *emitter, const struct masked_length *words, size_t count)
{
	const struct difference *difference = emitter->query->comparison;

	for (size_t i = 0; i < count; i++)
		if (is_selected(difference, &words[i].mask, 1) &&
		    emit_lengths(emitter, words[i].length, words[i].length, 1))
			return -1;
	return 0;
}

static int
allocate(struct difference *difference, unsigned threads, bool with_notes)
{
	if (!(difference->wanted = memory_zeroed(difference->words, sizeof(uint64_t))) ||
	    !(difference->scratch = memory_aligned(threads, sizeof(*difference->scratch))))
		return -1;
	difference->threads = threads;
	for (struct mask_scratch *scratch = difference->scratch; threads--; scratch++)
		if (!(scratch->mask = memory_aligned(difference->words, sizeof(uint64_t))) ||
		    (with_notes &&
			!(scratch->note = memory_aligned(difference->text_count + 1, 1))))
			return -1;
	return 0;
}

struct difference *
difference_new(struct query *query, bool listing, enum set_operation operation, const char *mask,
    unsigned threads)
{
	struct difference *difference = memory_alloc(1, sizeof(*difference));

	if (!difference)
		return NULL;
	*difference = (struct difference){.operation = operation == SET_AND ? SET_MASK : operation,
	    .text_count = query->text_count,
	    .words = query_label_words(query)};
	if (allocate(difference, threads, listing)) {
		difference_free(difference);
		return NULL;
	}
	for (size_t text = 0; text < query->text_count; text++)
		if (operation != SET_MASK || mask[text] == '1')
			bit_set(difference->wanted, text);
	query->kind = WORD_GENERALIZED;
	query->compare = compare;
	query->compare_masks = listing ? NULL : count_masks;
	query->comparison = difference;

	return difference;
}

void
difference_free(struct difference *difference)
{
	if (!difference)
		return;
	for (unsigned i = 0; i < difference->threads; i++) {
		free(difference->scratch[i].mask);
		free(difference->scratch[i].note);
	}
	free(difference->scratch);
	free(difference->wanted);
	free(difference);
}
