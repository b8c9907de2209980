/*
 * Ranges of a text over one letter.  The paper leaves this case out, since the answer's length has
 * no logarithmic bound: it is one more than the longest stretch of letters in the range.
 */
#ifndef ENGINE_ISAW_UNARY_H
#define ENGINE_ISAW_UNARY_H

#include <stddef.h>
#include <stdint.h>

#include "seq/text.h"

struct unary_stretch {
	uint64_t start, end;
};

/* An all-zero struct may be freed. */
struct unary_index {
	struct unary_stretch *stretches; /* and after them one beyond every range */
	size_t count, capacity;
	size_t *first_in_block; /* the first stretch that ends after the block's start */
	size_t groups;
	uint64_t *longest; /* at k * groups + g: the longest in the 2^k groups from g on */
};

int unary_build(struct unary_index *index, const struct text *text);
void unary_free(struct unary_index *index);

/* The most letters in a row within positions [start, end), in constant time. */
uint64_t unary_longest(const struct unary_index *index, uint64_t start, uint64_t end);

#endif
