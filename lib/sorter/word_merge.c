#include "sorter/word_merge.h"

#include <stdlib.h>

#include "base/memory.h"
#include "sorter/word_batch.h"

struct run_reader {
	struct spool_cursor cursor;
	struct entry entry;
};

/* A run and the key of its next word. */
struct heap_entry {
	uint64_t key;
	struct run_reader *run;
};

/* The least slot is the first. */
struct heap {
	struct heap_entry *slots;
	size_t count;
	unsigned bits;
};

static int
compare_slots(const struct heap *heap, const struct heap_entry *a, const struct heap_entry *b)
{
	if (a->key != b->key)
		return a->key < b->key ? -1 : 1;
	return word_compare(&a->run->entry.word, &b->run->entry.word, heap->bits);
}

static void
sift_down(struct heap *heap, size_t at)
{
	struct heap_entry *slots = heap->slots, moving = slots[at];

	for (size_t child; (child = 2 * at + 1) < heap->count; at = child) {
		child += child + 1 < heap->count &&
		    compare_slots(heap, &slots[child + 1], &slots[child]) < 0;
		if (compare_slots(heap, &moving, &slots[child]) <= 0)
			break;
		slots[at] = slots[child];
	}
	slots[at] = moving;
}

/* Reads the slot's next word.  Returns 1, 0 or -1. */
static int
advance(const struct heap *heap, struct heap_entry *slot)
{
	int status = spool_next(&slot->run->cursor, &slot->run->entry);

	if (status > 0)
		slot->key = word_key(&slot->run->entry.word, heap->bits);
	return status;
}

/* Whether the least word is also the next of another run. */
static bool
least_is_repeated(const struct heap *heap)
{
	for (size_t child = 1; child <= 2 && child < heap->count; child++)
		if (compare_slots(heap, &heap->slots[0], &heap->slots[child]) == 0)
			return true;
	return false;
}

static int
drain(struct heap *heap, bool unique, word_sink *sink, void *context)
{
	for (size_t at = heap->count / 2; at-- > 0;)
		sift_down(heap, at);
	while (heap->count > 0) {
		struct heap_entry *least = &heap->slots[0];

		if (!(unique && least_is_repeated(heap)) &&
		    sink(context, &least->run->entry.word) < 0)
			return -1;
		int status = advance(heap, least);

		if (status < 0)
			return -1;
		if (status == 0)
			*least = heap->slots[--heap->count];
		sift_down(heap, 0);
	}
	return 0;
}

int
words_merge(const struct spool *spool, const uint64_t *bounds, size_t run_count, bool unique,
    word_sink *sink, void *context)
{
	struct run_reader *runs = memory_zeroed(run_count, sizeof(*runs));
	struct heap heap = {memory_alloc(run_count, sizeof(struct heap_entry)), 0, spool->bits};
	int status = runs && heap.slots ? 0 : -1;

	for (size_t i = 0; status >= 0 && i < run_count; i++) {
		runs[i].cursor = spool_read(spool, bounds[i], bounds[i + 1], MERGE_RUN_BYTES / 2);
		heap.slots[heap.count].run = &runs[i];
		status = advance(&heap, &heap.slots[heap.count]);
		heap.count += status > 0;
	}
	if (status >= 0)
		status = drain(&heap, unique, sink, context);
	for (size_t i = 0; runs && i < run_count; i++)
		temp_cursor_free(&runs[i].cursor.bytes);
	free(runs);
	free(heap.slots);
	return status;
}
