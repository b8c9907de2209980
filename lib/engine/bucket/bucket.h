/* The bucket engine: finds the words of a text by sorting its suffixes, a bucket at a time. */
#ifndef ENGINE_BUCKET_BUCKET_H
#define ENGINE_BUCKET_BUCKET_H

#include <stdint.h>

#include "seq/suffix_order.h"
#include "seq/text.h"
#include "word/report.h"

struct bucket_engine;

/* Overrides the engine's choices, so that tests reach every path. 0 overrides nothing. */
struct bucket_tuning {
	unsigned prefix_letters, key_letters, cover_side;
	uint64_t pass_items;
};

extern struct bucket_tuning bucket_tuning;

/* Returns an engine for `threads` that keeps its work space between texts, or NULL. */
struct bucket_engine *bucket_engine_new(unsigned threads);

/* Frees `engine`, which may be NULL. */
void bucket_engine_free(struct bucket_engine *engine);

/*
 * Finds in `text` the words that the query of `report` asks for, and adds them to the current
 * group.  The alphabet has at most NARROW_LETTERS letters.  If the query compares several texts,
 * `text` holds them all and text i starts at text_starts[i]; a word's label is then the set of
 * texts that have the word.  Otherwise `text_starts` is NULL.  The engine fits the memory budget by
 * making more passes, or refuses early.  Returns 0 or -1.
 */
int bucket_engine_run(struct bucket_engine *engine, const struct text *text,
    const uint64_t *text_starts, struct report *report);

/* The suffix_orderer for any text.  It leaves wide alphabets to order_suffixes_by_array. */
suffix_orderer order_suffixes;

#endif
