/* Which words a command wants, and what must be found out about each. */
#ifndef WORD_QUERY_H
#define WORD_QUERY_H

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/bits.h"

/*
 * A minimal unique substring is a rare word whose count is 1.  A private word occurs in one text,
 * and each shorter word within it in several.
 */
enum word_kind { WORD_ABSENT, WORD_BISPECIAL, WORD_RARE, WORD_GENERALIZED, WORD_PRIVATE };

/* What is needed of the words beyond their number.  An engine may skip the rest. */
struct needs {
	bool lengths;
	bool letters;
	bool counts;    /* exact ones, where telling 0, 1 and more apart would do otherwise */
	bool positions; /* of a witness: a place where the word less its last letter occurs */
	bool regions;   /* in place of the words, the stretches of a text that they cover */
};

/* Returns whether `needs` has the words written one by one, rather than tallied. */
static inline bool
needs_each_word(struct needs needs)
{
	return needs.letters || needs.positions;
}

struct shard {
	unsigned index, count; /* from 0; a count of 1 is the whole */
};

struct context;
struct emitter;
struct unique_places;

/* For private words: the owner of each text, which is the text itself or its clade. */
struct owners {
	const uint32_t *of_text;
	const char *const *names;

	/* If not NULL, the words are only counted here, at thread * stride + owner. */
	uint64_t *totals;
	size_t stride;
};

/* Some generalized words of up to 64 texts, unspelled.  The mask is not 0. */
struct masked_length {
	uint64_t mask, length, words;
};

struct query {
	enum word_kind kind;

	uint64_t min_length, max_length;
	uint64_t min_count, max_count; /* of rare words */
	double min_deviation, max_deviation;
	bool canonical;
	struct shard shard;

	struct needs needs; /* set by the report, in its copy of the query */

	/*
	 * For generalized words: the number of texts, and what is done with each labelled context.
	 */
	size_t text_count;
	int (*compare)(struct emitter *emitter, const struct context *context);
	void *comparison;

	const struct owners *owners;

	/*
	 * If set, unique words are marked here and not reported.  The bucket engine can, and a
	 * forward CDAWG.
	 */
	const struct unique_places *places;

	/* If set, an engine may hand over words that pass the filters this way instead. */
	int (*compare_masks)(
	    struct emitter *emitter, const struct masked_length *words, size_t count);
	bool masks_need_lengths; /* else any length that the query takes will do */
};

/* Makes `query` ask for every absent word. */
void query_init(struct query *query);

/* Returns whether `query` keeps words by their deviation. */
static inline bool
query_bounds_deviation(const struct query *query)
{
	return query->min_deviation > -INFINITY || query->max_deviation < INFINITY;
}

/* Returns whether `length` is within the bounds of `query`. */
static inline bool
query_takes_length(const struct query *query, uint64_t length)
{
	return length >= query->min_length && length <= query->max_length;
}

/* Returns the 64-bit words in a label, which is a set of the texts of `query`. */
static inline size_t
query_label_words(const struct query *query)
{
	return query->owners ? 1 : divide_up(query->text_count, 64);
}

/*
 * Returns the bits that `text` sets in a label.  For private words those are its owner's number
 * beside the complement of that, so that two different owners set some bit in both halves.
 */
static inline uint64_t
query_label_bits(const struct query *query, size_t text)
{
	if (!query->owners)
		return UINT64_C(1) << text % 64;
	return query->owners->of_text[text] | (uint64_t)~query->owners->of_text[text] << 32;
}

/* Returns the word of a label that holds the bits of `text`. */
static inline size_t
query_label_word(const struct query *query, size_t text)
{
	return query->owners ? 0 : text / 64;
}

/* Returns whether `label`, for private words, has several owners. */
static inline bool
label_is_shared(const uint64_t *label)
{
	return *label & *label >> 32;
}

/* Returns how many letters of u, of `bits` bits each, choose the shard of a word aub. */
unsigned shard_letters(unsigned bits);

/* Returns whether `shard` has the words whose u starts with those letters, packed in `prefix`. */
bool shard_owns_prefix(struct shard shard, uint64_t prefix);

/*
 * Returns whether `shard` has the word of `length` `codes`.  The first shard has the short words.
 */
bool shard_owns_word(struct shard shard, unsigned bits, const uint8_t *codes, uint64_t length);

#endif
