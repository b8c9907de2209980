/*
 * Sets of texts, as arrays of `words` 64-bit numbers.  A word's label is the set of texts in which
 * it occurs.  The mask of a word aub is the set of texts of which it is a minimal absent word.
 */
#ifndef GMAW_MASK_H
#define GMAW_MASK_H

#include "word/context.h"

/*
 * Writes label(au) & label(ub) & ~label(aub) to `mask`, where ub is `right` of `context`.  `*next`
 * starts at 0 and walks the branches aub, so call this by ascending b, and skip no b of those.
 */
ALWAYS_INLINE void
mask_of_word(const struct context *context, const struct branch *right, unsigned *next,
    size_t words, uint64_t *mask)
{
	const uint64_t *left = context->left.texts;

	if (*next < context->left_branches && context->of_left[*next].letter == right->letter) {
		const uint64_t *holders = context->of_left[(*next)++].texts;

		for (size_t i = 0; i < words; i++)
			mask[i] = left[i] & right->texts[i] & ~holders[i];
	} else {
		for (size_t i = 0; i < words; i++)
			mask[i] = left[i] & right->texts[i];
	}
}

/* Returns whether `mask` has no text. */
ALWAYS_INLINE bool
mask_is_empty(const uint64_t *mask, size_t words)
{
	uint64_t any = 0;

	for (size_t i = 0; i < words; i++)
		any |= mask[i];
	return !any;
}

/* Returns whether `a` and `b` have the same texts. */
ALWAYS_INLINE bool
masks_equal(const uint64_t *a, const uint64_t *b, size_t words)
{
	uint64_t differing = 0;

	for (size_t i = 0; i < words; i++)
		differing |= a[i] ^ b[i];
	return !differing;
}

#endif
