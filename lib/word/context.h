/*
 * The interface between the engines and the word kinds.  In every word aub that we report, the core
 * u is a maximal repeat.  An engine describes each u and letter a before it as a context, and
 * kinds.c finds the words in that.  Only the bucket engine's sweeps decide kinds on their own.
 */
#ifndef WORD_CONTEXT_H
#define WORD_CONTEXT_H

#include <stdbool.h>
#include <stdint.h>

#include "word/emitter.h"

/* A word that occurs: a letter on its own, au, ub or aub. */
struct branch {
	uint64_t count;
	uint64_t handle;       /* the engine's own; for aub under `places`, its position */
	const uint64_t *texts; /* the label of the texts that hold it, if there are several */
	unsigned letter;       /* the one added: a for au, else b */
};

struct context {
	uint64_t length;   /* of u */
	uint64_t count;    /* occ(u); the number of letters for the empty u */
	uint64_t handle;   /* the engine's own; equal handles and lengths mean equal u */
	bool left_special; /* two different letters precede u */

	/* The engine works on the reversed text: the words to report are those below, backwards. */
	bool mirrored;

	/*
	 * Words of one letter are described as a context with no a and no u: `of_core` then lists
	 * the whole alphabet, unless no absent letter is wanted; `of_left` the letters that occur,
	 * and `left` and `of_core` carry every text.
	 */
	bool letters_only;

	struct branch left;                     /* au */
	const struct branch *of_core, *of_left; /* each ub and each aub, by ascending letter */
	unsigned core_branches, left_branches;

	/*
	 * Where the many branches of one u come with many contexts, and else NULL: a place that
	 * starts as NULL, for whatever is learnt from them.  The engine releases that with free().
	 */
	void *_Atomic *memo;
};

/* How an engine turns its handles into letters and places.  Both must be safe on any thread. */
struct speller {
	const void *engine;

	/* Writes `count` letters of u, from letter `first`, in the engine's reading direction. */
	int (*spell)(const void *engine, const struct context *context, unsigned thread,
	    uint64_t first, uint64_t count, uint8_t *codes);

	/*
	 * A position (see layout.h) where the reported word less its last letter occurs: that is
	 * au, or for a mirrored context the reversal of ub, which is `right`.
	 */
	uint64_t (*locate)(
	    const void *engine, const struct context *context, const struct branch *right);

	/* The engine hands over only contexts of the query's shard, so the words need no check. */
	bool keeps_to_shard;
};

/* Reports the words of the query's kind in `context` that pass the filters.  Returns 0 or -1. */
int emit_context(struct emitter *emitter, const struct context *context);

/* A word aub that an engine has found for itself, with what the query needs of it. */
struct spelled_word {
	const uint8_t *codes;
	uint64_t length;
	uint64_t count, left_count, right_count, core_count; /* of aub, au, ub and u */
	uint64_t witness;                                    /* a position of au */
};

/* Reports `word`, which is of the query's shard, if it passes the filters.  Returns 0 or -1. */
int emit_spelled_word(struct emitter *emitter, const struct spelled_word *word);

/* As emit_context for words of one letter, given the `count` `letters` that occur, ascending. */
int emit_letters(struct emitter *emitter, const struct branch *letters, unsigned count);

/* Reports the word of `context` that ends with `right`, with a `note` or NULL. Returns 0 or -1. */
int emit_branch(struct emitter *emitter, const struct context *context, const struct branch *right,
    const char *note);

/* Returns 1 if the word of `context` that ends with `right` passes the filters; 0; or -1. */
int emitter_accepts(
    struct emitter *emitter, const struct context *context, const struct branch *right);

/* Returns the length of the words of `context`. */
static inline uint64_t
context_word_length(const struct context *context)
{
	return context->letters_only ? 1 : context->length + 2;
}

/* Counts so many `words` of `context`, where emitter_counts_only.  Returns 0 or -1. */
int emit_context_total(struct emitter *emitter, const struct context *context, uint64_t words);

/* Returns the branch ub of `context` for a `letter` b that follows au. */
static inline const struct branch *
context_core_branch(const struct context *context, unsigned letter)
{
	const struct branch *first = context->of_core;

	for (unsigned count = context->core_branches; count > 1; count -= count / 2)
		if (first[count / 2].letter <= letter)
			first += count / 2;
	return first;
}

#endif
