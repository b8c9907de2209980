/* Selects the minimal absent words of several texts by their masks (see mask.h), for gmaw-diff. */
#include "gmaw/difference.h"

#include <stdlib.h>

#include "base/memory.h"
#include "gmaw/label_classes.h"
#include "gmaw/mask.h"

struct mask_scratch {
	_Alignas(CACHE_LINE) uint64_t *mask;
	char *note; /* in the same allocation; NULL unless the words are listed */
	struct label_classifier classifier;
};

struct difference {
	enum set_operation operation; /* SET_AND is a mask of every text */
	size_t text_count, words;
	struct mask_scratch *scratch;
	unsigned threads;
	uint64_t wanted[]; /* the mask, or every text */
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

struct selection {
	const struct difference *difference;
	uint64_t words; /* that are selected */
};

static int
select_mask(void *context, uint64_t *mask, int64_t times)
{
	struct selection *selection = context;
	const bool selected =
	    is_selected(selection->difference, mask, selection->difference->words);

	selection->words += selected ? (uint64_t)times : 0;
	return selected;
}

/* Counts whole label classes; or, for a list, visits only the branches that may be selected. */
static int
compare_classes(struct emitter *emitter, const struct context *context)
{
	const struct difference *difference = emitter->query->comparison;
	struct mask_scratch *scratch = &difference->scratch[emitter->thread];
	struct selection selection = {difference, 0};
	const uint64_t *indexes;
	size_t count;

	if (emitter_counts_only(emitter))
		return label_classes_tally(
			   &scratch->classifier, context, scratch->mask, select_mask, &selection)
		    ? -1
		    : emit_context_total(emitter, context, selection.words);
	if (label_classes_select(&scratch->classifier, context, scratch->mask, select_mask,
		&selection, &indexes, &count))
		return -1;
	for (unsigned i = 0, next = 0; i < count; i++)
		if (consider(
			emitter, context, &context->of_core[indexes[i]], &next, difference->words))
			return -1;
	return 0;
}

ALWAYS_INLINE int
compare_branches(struct emitter *emitter, const struct context *context, size_t words)
{
	const struct difference *difference = emitter->query->comparison;

	for (size_t i = 0; difference->operation == SET_MASK && i < words; i++)
		if (difference->wanted[i] & ~context->left.texts[i])
			return 0;
	if (context_has_classes(context))
		return compare_classes(emitter, context);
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
		    emit_lengths(emitter, words[i].length, words[i].length, words[i].words))
			return -1;
	return 0;
}

struct difference *
difference_new(struct query *query, bool listing, enum set_operation operation, const char *mask,
    unsigned threads)
{
	const size_t words = query_label_words(query);
	struct difference *difference =
	    memory_zeroed(1, sizeof(*difference) + words * sizeof(uint64_t));

	if (!difference)
		return NULL;
	*difference =
	    (struct difference){operation == SET_AND ? SET_MASK : operation, query->text_count,
		words, .scratch = memory_aligned(threads, sizeof(*difference->scratch))};
	for (size_t text = 0; text < query->text_count; text++)
		if (operation != SET_MASK || mask[text] == '1')
			bit_set(difference->wanted, text);
	while (difference->scratch && difference->threads < threads) {
		uint64_t *room = memory_aligned(words * sizeof(*room) + query->text_count + 1, 1);

		if (!room)
			break;
		difference->scratch[difference->threads++] = (struct mask_scratch){room,
		    listing ? (char *)(room + words) : NULL,
		    {query->text_count,
			.required = difference->operation == SET_MASK ? difference->wanted : NULL}};
	}
	if (difference->threads < threads) {
		difference_free(difference);
		return NULL;
	}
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
		label_classifier_free(&difference->scratch[i].classifier);
	}
	free(difference->scratch);
	free(difference);
}
