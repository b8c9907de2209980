/*
 * The bucket engine: finds the maximal repeats of a text by sorting its suffixes bucket by bucket.
 */
#ifndef ENGINE_BUCKET_BUCKET_H
#define ENGINE_BUCKET_BUCKET_H

#include <stdint.h>

#include "seq/suffix_order.h"
#include "seq/text.h"
#include "word/report.h"

struct bucket_engine;

/*
 * Overrides the engine's choices, so that tests can drive small texts down every path; 0 leaves
 * one.
 */
struct bucket_tuning {
	unsigned prefix_letters, key_letters, cover_side;
	uint64_t pass_items;
};

extern struct bucket_tuning bucket_tuning;

/*
 * The engine keeps its work space from one text to the next.  It fits the process into `memory`
 * bytes by making more passes, or fails early and says how much it needs.
 */
struct bucket_engine *bucket_engine_new(unsigned threads);
#define bucket_engine_new(threads, ...) bucket_engine_new(threads)
void bucket_engine_free(struct bucket_engine *engine);

/*
 * Reports the text's words into the report's current group.  For labels, text i is the
 * positions from text_starts[i] to the next start; otherwise `text_starts` is NULL.
 */
int bucket_engine_run(struct bucket_engine *engine, const struct text *text,
    const uint64_t *text_starts, struct report *report);

/* For narrow alphabets, like all of this engine. */
suffix_orderer order_suffixes;
static inline int
bucket_order_suffixes(const struct text *text, unsigned threads, uint64_t memory,
    const struct suffix_consumer *consumer)
{
	(void)memory;
	return order_suffixes(text, threads, consumer);
}
#define array_order_suffixes bucket_order_suffixes

#endif
