/*
 * For large alphabets.  A label class is the branches ub of one u that have the same label (see
 * mask.h).  Where aub does not occur its mask is label(au) & label(ub), so a whole class shares it.
 * Classes do the work of the skip links of Okabe and others.
 */
#ifndef GMAW_LABEL_CLASSES_H
#define GMAW_LABEL_CLASSES_H

#include "word/context.h"

/* With no more branches than this, it is quicker to try each. */
enum { FEW_BRANCHES = 32 };

/* Returns whether `context` has so many branches that classes pay. */
static inline bool
context_has_classes(const struct context *context)
{
	return context->core_branches > FEW_BRANCHES && !context->letters_only;
}

/* One thread's work space.  Set the first two members, and leave the rest zero. */
struct label_classifier {
	size_t text_count;
	const uint64_t *required; /* if not NULL, labels that lack one of these texts are ignored */

	/* The classes of the last u, for an engine whose contexts have no memo. */
	struct label_classes *last;
	uint64_t last_handle, last_length;

	uint64_t *numbers;
	size_t capacity;
};

/* Frees what `classifier` holds. */
void label_classifier_free(struct label_classifier *classifier);

/*
 * Takes a `mask`, and may change it.  `times` is how many words have the mask, or -1 to take back a
 * word that was counted under it.  `context` is the `argument` below, not a struct context.
 * Returns -1 on failure; else 1 to select the words or 0 not to, which a tally ignores.
 */
typedef int mask_function(void *context, uint64_t *mask, int64_t times);

/*
 * Calls `function` with `argument` for the masks of the words aub of `context`, which fixes a and
 * u.  It may skip empty masks.  `mask` is room for one mask.  Returns 0 or -1.
 */
int label_classes_tally(struct label_classifier *classifier, const struct context *context,
    uint64_t *mask, mask_function *function, void *argument);

/*
 * Sets `*indexes` to `*count` ascending indexes into context->of_core: the branches ub whose aub
 * occurs, and those of each class for whose mask `function` returns 1.  The other arguments are as
 * for label_classes_tally.  The list lasts until the next call.  Returns 0 or -1.
 */
int label_classes_select(struct label_classifier *classifier, const struct context *context,
    uint64_t *mask, mask_function *function, void *argument, const uint64_t **indexes,
    size_t *count);

#endif
