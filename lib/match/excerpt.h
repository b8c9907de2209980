/* Cuts a reference down to what matters to small targets. */
#ifndef MATCH_EXCERPT_H
#define MATCH_EXCERPT_H

#include "seq/text.h"

/*
 * Makes `excerpt`, which is initialised, a text in which a word of the targets occurs exactly if it
 * does in the reference.
 */
int excerpt_shared(struct text *excerpt, const struct text *reference, const struct text *targets,
    unsigned threads);

/* The bytes that its bitmaps take. */
uint64_t excerpt_memory(const struct text *reference, const struct text *targets, unsigned threads);

#endif
