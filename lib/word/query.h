/* Which words a command wants, and in what form. */
#ifndef WORD_QUERY_H
#define WORD_QUERY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/bits.h"

/* A minimal unique substring is a rare word whose count is 1. */
enum word_kind { WORD_ABSENT, WORD_BISPECIAL, WORD_RARE, WORD_GENERALIZED };

enum format {
	FORMAT_TEXT,
	FORMAT_TSV,
	FORMAT_FASTA,
	FORMAT_WITNESS,
	FORMAT_BIN,
	FORMAT_RUNS,
	FORMAT_BED,
	FORMAT_COUNT,
	FORMAT_HISTOGRAM
};

static inline bool
format_is_tally(enum format format)
{
	return format == FORMAT_COUNT || format == FORMAT_HISTOGRAM;
}

struct shard {
	unsigned index, count; /* from 0; a count of 1 is the whole */
};

struct context;
struct emitter;

/* A generalized word of up to 64 texts, unspelled.  The mask is not 0. */
struct masked_length {
	uint64_t mask, length;
};

struct query {
	enum word_kind kind;
	enum format format;
	uint64_t min_length, max_length;
	uint64_t min_count, max_count; /* of rare words */
	double min_deviation, max_deviation;
	bool canonical;
	struct shard shard;

	/*
	 * With `plain` set, -O tsv has no counts: only word, length and, where `note_column` names
	 * it, the note that comes with each word.
	 */
	bool plain;
	const char *note_column;

	/* For generalized words: the number of texts, and what is done with each labelled context.
	 */
	size_t text_count;
	int (*compare)(struct emitter *emitter, const struct context *context);
	void *comparison;

	/* If set, an engine may hand over words that pass the filters this way instead. */
	int (*compare_masks)(
	    struct emitter *emitter, const struct masked_length *words, size_t count);
};

/* Every absent word, as text. */
void query_init(struct query *query);

bool query_bounds_deviation(const struct query *query);

/* Whether an engine must give exact counts, rather than only tell 0, 1 and more apart. */
bool query_needs_counts(const struct query *query);

static inline bool
query_takes_length(const struct query *query, uint64_t length)
{
	return length >= query->min_length && length <= query->max_length;
}

/* The 64-bit words in a set of texts. */
static inline size_t
query_label_words(const struct query *query)
{
	return divide_up(query->text_count, 64);
}

/*
 * A word aub belongs to the shard that the first shard_letters() letters of u choose, or to the
 * first shard if u is shorter.  `prefix` holds those letters, packed in its lowest bits.
 */
unsigned shard_letters(unsigned bits);
bool shard_owns_prefix(struct shard shard, uint64_t prefix);
bool shard_owns_word(struct shard shard, unsigned bits, const uint8_t *codes, uint64_t length);

#endif
