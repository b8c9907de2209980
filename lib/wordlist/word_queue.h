/* Hands words that were read to an emitter, the short ones many at a time. */
#ifndef WORDLIST_WORD_QUEUE_H
#define WORDLIST_WORD_QUEUE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/buffer.h"
#include "word/emitter.h"
#include "word/word.h"

enum { QUEUE_WORDS = 512 };

/* Set `emitter` and the `bits` of a letter, and leave the rest zero. */
struct word_queue {
	struct emitter *emitter;
	unsigned bits;
	struct buffer codes;
	size_t count;
	uint64_t keys[QUEUE_WORDS];
};

/* Returns whether a key (word/key.h) holds all of `word`. */
ALWAYS_INLINE bool
word_is_short(const struct word *word, unsigned bits)
{
	return !word->note && word->length * bits <= KEY_LETTER_BITS;
}

/* Emits the keys that wait in `queue`.  Returns 0 or -1. */
int word_queue_flush(struct word_queue *queue);

/* Adds a short word to `queue`, as its `key`.  Returns 0 or -1. */
ALWAYS_INLINE int
word_queue_put_key(struct word_queue *queue, uint64_t key)
{
	queue->keys[queue->count++] = key;
	return queue->count == QUEUE_WORDS ? word_queue_flush(queue) : 0;
}

/* Adds `word` and its note to `queue`.  Returns 0 or -1. */
int word_queue_put(struct word_queue *queue, const struct word *word);

/* Frees `queue`, after emitting its last words unless `status` is -1.  Returns 0 or -1. */
int word_queue_finish(struct word_queue *queue, int status);

#endif
