/* One thread's way into a report: filters words, and counts or formats them. */
#ifndef WORD_EMITTER_H
#define WORD_EMITTER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/buffer.h"
#include "word/key.h"
#include "word/output_type.h"
#include "word/query.h"
#include "word/tally.h"

struct speller;

/* Engines read `query` and `thread`; the rest belongs to this layer. */
struct emitter {
	_Alignas(128) const struct query *query;
	unsigned thread;

	struct report *report;
	const struct speller *speller;
	size_t task;
	struct buffer pending; /* formatted, not yet passed on */
	struct buffer codes;   /* the word at hand */
	bool core_known;       /* `codes` holds the u that has this handle and length */
	uint64_t core_handle, core_length;
	void *scratch; /* the output type's own, for free() */
	const char
	    *name_of; /* the last witness's record, in this task, whose name is escaped here */
	struct buffer name;
	struct tally tally;
	uint64_t words, letters; /* written to a word stream */
};

/*
 * Reports `word`, of the query's shard, if it passes the bounds and --canonical.  Returns 0 or -1.
 */
int emit_word(struct emitter *emitter, const struct found_word *word);

/* As emit_word, for `count` words packed as `keys`. */
int emit_keys(struct emitter *emitter, const uint64_t *keys, size_t count);

/* Writes `word`, which has passed the filters.  Returns 0 or -1. */
int emit_unfiltered(struct emitter *emitter, const struct found_word *word);

/* As emit_unfiltered, for a `word` whose letters are `count` `runs`. */
int emit_runs(
    struct emitter *emitter, struct found_word word, const struct run *runs, size_t count);

/* Returns whether only lengths matter: a count or a histogram, without --canonical. */
bool emitter_counts_only(const struct emitter *emitter);

/* Counts `each` words of every length from `shortest` to `longest` in bounds.  Returns 0 or -1. */
int emit_lengths(struct emitter *emitter, uint64_t shortest, uint64_t longest, uint64_t each);

#endif
