/* One thread's way into a report: filters words, and counts or formats them. */
#ifndef WORD_EMITTER_H
#define WORD_EMITTER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/buffer.h"
#include "seq/layout.h"
#include "word/query.h"
#include "word/tally.h"

struct report;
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
	struct tally tally;
	uint64_t words, letters; /* written to a word stream */
};

struct run {
	uint64_t length;
	uint8_t letter;
};

/* A packed word has its first letter in the highest bits, zeros, and its length in the lowest. */
enum { PACKED_LENGTH_BITS = 6, PACKED_LETTER_BITS = 56 };

/*
 * These serve every format but witness, and apply the length bounds; the first two apply
 * --canonical too.  The caller keeps to the shard.  `note` may be NULL.
 */
int emit_word(struct emitter *emitter, const uint8_t *codes, uint64_t length, const char *note);
int emit_packed(struct emitter *emitter, const uint64_t *words, size_t count);
int emit_runs(struct emitter *emitter, const struct run *runs, size_t count);

/* Whether only lengths matter: the format is a count or a histogram, without --canonical. */
bool emitter_counts_only(const struct emitter *emitter);

/* Counts `each` words of every length from `shortest` to `longest` that is within the bounds. */
int emit_lengths(struct emitter *emitter, uint64_t shortest, uint64_t longest, uint64_t each);

/* A witness line, unfiltered: where the word less its last letter occurs, and that letter. */
int emit_witness(struct emitter *emitter, const struct place *place, uint8_t last);

#endif
