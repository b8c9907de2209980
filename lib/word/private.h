/* What the report, its emitters and the output types share.  Not for engines or commands. */
#ifndef WORD_PRIVATE_H
#define WORD_PRIVATE_H

#include "base/ordered.h"
#include "seq/spelling.h"
#include "word/context.h"
#include "word/report.h"

/* An emitter passes its bytes on in pieces of about this size, which stay in its cache. */
enum { PIECE_SIZE = 1 << 17 };

struct report {
	struct output *output;
	struct query query;
	uint64_t max_length; /* as asked for; a group may lower that of the query */
	struct output_form form;
	unsigned threads;
	struct emitter *emitters;
	struct ordered *ordered;
	struct buffer scratch;
	bool started, warned;

	struct alphabet alphabet;
	bool both_strands;
	unsigned bits;
	struct spelling spelling;
	bool plain_letters;       /* each is one byte, and needs no escape at the start of a word */
	uint8_t letter_bytes[64]; /* of plain letters of up to 6 bits, repeated to fill it */
	uint8_t quads[256][4];    /* of four plain letters of 2 bits */
	const struct layout *layout;

	struct stream_writer *writer; /* of -O bin */

	struct buffer fasta_prefix; /* > and the group's name */
	uint64_t fasta_count;
};

/* Writes `count` `keys` through the output type's `write`, one by one.  Returns 0 or -1. */
int write_keys_singly(struct emitter *emitter, const uint64_t *keys, size_t count);

/* Spells `count` `runs` as `word`'s letters, for the output type's `write`.  Returns 0 or -1. */
int write_runs_expanded(
    struct emitter *emitter, struct found_word word, const struct run *runs, size_t count);

/* Appends a line for each of `count` `keys`, if the report has plain letters.  Returns 0 or -1. */
int spell_keys(struct emitter *emitter, const uint64_t *keys, size_t count);

/* As emit_branch, with the word's `counts` if the query needs them. */
int emit_counted_branch(struct emitter *emitter, const struct context *context,
    const struct branch *right, const struct word_counts *counts, const char *note);

/* Returns whether the word of `context` and `right` is its own reverse complement, or -1. */
int word_is_own_reverse(
    struct emitter *emitter, const struct context *context, const struct branch *right);

/* Returns whether the `length` `codes` sort no later than their reverse complement. */
bool word_is_canonical(const uint8_t *codes, uint64_t length);

/* Hands `emitter`'s pending bytes to the output once they fill a piece.  Returns 0 or -1. */
static inline int
emitter_pass_on(struct emitter *emitter)
{
	if (emitter->pending.size < PIECE_SIZE)
		return 0;
	return ordered_put(emitter->report->ordered, emitter->task, &emitter->pending, false);
}

/* Returns whether `emitter` must drop other shards' words, since its engine does not. */
static inline bool
emitter_checks_shard(const struct emitter *emitter)
{
	return emitter->query->shard.count > 1 &&
	    !(emitter->speller && emitter->speller->keeps_to_shard);
}

#endif
