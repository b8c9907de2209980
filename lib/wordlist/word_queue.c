/* Emitting words that were read. */
#include "wordlist/word_queue.h"

int
word_queue_flush(struct word_queue *queue)
{
	size_t count = queue->count;

	queue->count = 0;
	return count ? emit_keys(queue->emitter, queue->keys, count) : 0;
}

int
word_queue_put(struct word_queue *queue, const struct word *word)
{
	if (word_is_short(word, queue->bits))
		return word_queue_put_key(
		    queue, key_make(word_head(word, queue->bits), word->length));
	if (word_queue_flush(queue) || word_unpack(word, queue->bits, &queue->codes))
		return -1;
	return emit_word(queue->emitter,
	    &(struct found_word){
		.length = word->length, .codes = queue->codes.data, .note = word->note});
}

int
word_queue_finish(struct word_queue *queue, int status)
{
	buffer_free(&queue->codes);
	return status < 0 ? -1 : word_queue_flush(queue);
}
