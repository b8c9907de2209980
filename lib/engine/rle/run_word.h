/* Absent words in constant space (Lemma 12), and their way to an emitter. */
#ifndef ENGINE_RLE_RUN_WORD_H
#define ENGINE_RLE_RUN_WORD_H

#include <stdbool.h>
#include <stdint.h>

#include "engine/rle/run_text.h"
#include "word/emitter.h"

/*
 * A stretch of the text and one more letter.  The stretch is the last `head` letters of run
 * `first`, the runs between, and the first `tail` letters of run `last`.  If it lies within one
 * run, `last` is the next, and `tail` is 0.
 */
struct run_word {
	uint64_t head, tail;
	uint32_t first, last;
	unsigned letter;
};

/* One task's emitter of such words.  Set the first three members and leave the rest zero. */
struct run_emitter {
	const struct run_text *text;
	struct emitter *emitter;
	unsigned type; /* the one that is wanted, or 0 for all */
	struct run *runs;
	size_t capacity;
};

static inline bool
run_emitter_wants(const struct run_emitter *out, unsigned type)
{
	return out->type == 0 || out->type == type;
}

/* Each applies the query's length bounds, shard and --canonical. */
int run_word_emit(struct run_emitter *out, const struct run_word *word);
int run_emit_absent_letter(struct run_emitter *out, unsigned letter);

/* The words of type 3 that are `word` with each tail from its own up to `longest_tail`. */
int run_word_emit_series(struct run_emitter *out, struct run_word word, uint64_t longest_tail);

/* Whether the query wants only the number of the words that are within its length bounds. */
bool run_emitter_takes_total(const struct run_emitter *out);
int run_emit_total(struct run_emitter *out, uint64_t words);

void run_emitter_free(struct run_emitter *out);

#endif
