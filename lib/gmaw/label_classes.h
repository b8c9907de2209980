/*
 * The many branches ub of one u, classed by their labels.  They do the work of the skip links of
 * Okabe and others: where aub does not occur, its mask is label(au) & label(ub), which a whole
 * class shares.
 */
#ifndef GMAW_LABEL_CLASSES_H
#define GMAW_LABEL_CLASSES_H

#include "word/context.h"

/* With no more branches than this, it is quicker to try each. */
enum { FEW_BRANCHES = 32 };

static inline bool
context_has_classes(const struct context *context)
{
	return context->core_branches > FEW_BRANCHES && !context->letters_only;
}

struct label_classes;

/* One thread's work space.  Set the first two members, and leave the rest zero. */
struct label_classifier {
	size_t text_count;
	const uint64_t
	    *required; /* unless NULL, only the labels that have these texts are of use */

	/* For an engine that has no memo, and gives the contexts of one u together. */
	struct label_classes *last;
	uint64_t last_handle, last_length;

	uint64_t *numbers;
	size_t capacity;
};

void label_classifier_free(struct label_classifier *classifier);

/* `mask` is the caller's to change.  `times` is how many words have it, or -1 to take one back. */
typedef int mask_function(void *context, uint64_t *mask, int64_t times);

/*
 * Gives the masks of all the context's words, except some that are empty.  `mask` is room for one.
 */
int label_classes_tally(struct label_classifier *classifier, const struct context *context,
    uint64_t *mask, mask_function *function, void *argument);

/*
 * The indexes, ascending, of the branches that follow au and of those in the classes for whose
 * masks the function returns 1.  They last until the next call.
 */
int label_classes_select(struct label_classifier *classifier, const struct context *context,
    uint64_t *mask, mask_function *function, void *argument, const uint64_t **indexes,
    size_t *count);

#endif
