/* A suffix array with a table of prefixes, which tells where a word occurs in a text. */
#ifndef MATCH_SUFFIX_INDEX_H
#define MATCH_SUFFIX_INDEX_H

#include <stddef.h>
#include <stdint.h>

#include "base/memory.h"
#include "seq/text.h"

/* Letters of a text, on either strand, with no break among them. */
struct factor {
	const struct text *text;
	uint64_t start, length;
};

/* An all-zero struct may be freed. */
struct suffix_index {
	const struct text *text;
	struct segment *segments;
	size_t segment_count, segment_capacity;
	unsigned shortest; /* no shorter word is looked for */
};

/* The most bytes that building needs on one thread. */
uint64_t suffix_index_memory(const struct text *text);

/* Sorts the forward strand of a text, which must outlive the array. */
int suffix_index_build(
    struct suffix_index *index, const struct text *text, unsigned shortest, unsigned threads);
void suffix_index_free(struct suffix_index *index);

/*
 * Looks for a factor of another text on each of the text's strands.  Returns 0 if it is absent.
 * Else follows one occurrence, and returns for how many letters, at most `most`, the texts agree.
 */
uint64_t suffix_index_match(const struct suffix_index *index, struct factor word, uint64_t most);

static inline struct factor
factor_reversed(struct factor word)
{
	word.start = 2 * word.text->layout.size - word.start - word.length;
	return word;
}

#endif
