/*
 * Words that are sorted in memory.  A short word is one key: its length, then its letters.  Any
 * other is stored whole, and has a key that ends with its place.
 */
#ifndef SORTER_WORD_BATCH_H
#define SORTER_WORD_BATCH_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/buffer.h"
#include "base/memory.h"
#include "word/emitter.h"
#include "word/word.h"

struct key_list {
	struct pages pages;
	size_t count;
};

/* A batch is ready once `bits` and `budget` are set and the rest is zero. */
struct word_batch {
	unsigned bits;
	uint64_t budget; /* bytes, sorting included */

	uint64_t used;
	bool noted; /* then short words are stored whole too, to keep to one order */
	struct key_list short_keys, long_keys;
	struct pages store, spare;
	size_t store_size;
	struct buffer stored; /* the word at hand */
};

/* A key that orders words as word_compare does, where two keys differ. */
ALWAYS_INLINE uint64_t
word_key(const struct word *word, unsigned bits)
{
	const uint64_t longest = low_bits(KEY_LENGTH_BITS);

	return word->length < longest ? key_make(word_head(word, bits), word->length)
				      : key_make(0, longest);
}

/* Returns 1, 0 if the batch must be emptied first, or -1.  An empty batch takes any word. */
int word_batch_add(struct word_batch *batch, const struct word *word);

/* With `unique`, keeps one of each set of equal words. */
int word_batch_sort(struct word_batch *batch, bool unique);

static inline size_t
word_batch_count(const struct word_batch *batch)
{
	return batch->short_keys.count + batch->long_keys.count;
}

/* A word of a sorted batch; a short one's letters are put in `letters`. */
void word_batch_word(const struct word_batch *batch, size_t index, struct word *word,
    uint8_t letters[sizeof(uint64_t) + WORD_PADDING]);

/* Leaves the batch empty and ready.  Clearing keeps a small batch's memory for the next. */
void word_batch_clear(struct word_batch *batch);
void word_batch_free(struct word_batch *batch);

#endif
