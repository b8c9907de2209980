/* The mask of a word aub: the set of texts of which it is a minimal absent word. */
#ifndef GMAW_MASK_H
#define GMAW_MASK_H

#include <stddef.h>
#include <stdint.h>

#include "word/context.h"

/*
 * Writes label(au) & label(ub) & ~label(aub) for `right`, one of `of_core`.  `next` starts at 0 and
 * walks `of_left`, so the calls for a context go by ascending letter and miss none of those.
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

ALWAYS_INLINE bool
mask_is_empty(const uint64_t *mask, size_t words)
{
	uint64_t any = 0;

	for (size_t i = 0; i < words; i++)
		any |= mask[i];
	return !any;
}

ALWAYS_INLINE bool
masks_equal(const uint64_t *a, const uint64_t *b, size_t words)
{
	uint64_t differing = 0;

	for (size_t i = 0; i < words; i++)
		differing |= a[i] ^ b[i];
	return !differing;
}

#endif
