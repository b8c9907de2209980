#include "sorter/word_batch.h"

#include <stdlib.h>
#include <string.h>

#include "algo/number_sort.h"
#include "wordlist/spool.h"
#include "wordlist/word_queue.h"

enum {
	PLACE_BITS = 32,
	PLACE_UNIT = 4,
	SHORT_COST = 2 * sizeof(uint64_t), /* a key and its spare */
	LONG_COST = 3 * sizeof(uint64_t),  /* and qsort's own spare */
	KEPT_BYTES = 1 << 16,
	HUGE_PAGE_WASTE = 8 << 20 /* at the ends of four arrays */
};

/* Huge pages would round each array up by more than a small budget can spare. */
static enum page_use
page_use(const struct word_batch *batch)
{
	return batch->budget < 6 * HUGE_PAGE_WASTE ? PAGES_SPARSE : PAGES_DENSE;
}

static int
reserve(const struct word_batch *batch, struct pages *pages, size_t size)
{
	return size <= pages->size ? 0 : pages_reserve(pages, size, 1, page_use(batch));
}

static int
add_key(struct word_batch *batch, struct key_list *list, uint64_t key)
{
	if (reserve(batch, &list->pages, (list->count + 1) * sizeof(key)))
		return -1;
	((uint64_t *)list->pages.data)[list->count++] = key;
	return 1;
}

static bool
take_room(struct word_batch *batch, uint64_t cost)
{
	uint64_t waste = page_use(batch) == PAGES_DENSE ? HUGE_PAGE_WASTE : 0;

	if (batch->used > 0 && batch->used + cost + waste > batch->budget)
		return false;
	batch->used += cost;
	return true;
}

static int
add_long(struct word_batch *batch, const struct word *word)
{
	size_t place = batch->store_size / PLACE_UNIT;

	batch->stored.size = 0;
	if (entry_store(&batch->stored, &(struct entry){.word = *word}, batch->bits))
		return -1;
	size_t size = divide_up(batch->stored.size, PLACE_UNIT) * PLACE_UNIT;

	if (place > UINT32_MAX || !take_room(batch, size + LONG_COST))
		return 0;
	if (reserve(batch, &batch->store, batch->store_size + size + WORD_PADDING))
		return -1;
	memcpy((uint8_t *)batch->store.data + batch->store_size, batch->stored.data,
	    batch->stored.size);
	batch->store_size += size;
	return add_key(batch, &batch->long_keys, word->length << PLACE_BITS | place);
}

int
word_batch_add(struct word_batch *batch, const struct word *word)
{
	if (!batch->noted && word_is_short(word, batch->bits))
		return take_room(batch, SHORT_COST)
		    ? add_key(batch, &batch->short_keys, word_key(word, batch->bits))
		    : 0;
	if (word->note && batch->short_keys.count > 0)
		return 0;
	batch->noted |= word->note != NULL;
	return add_long(batch, word);
}

static struct word
stored_word(const struct word_batch *batch, uint64_t key)
{
	struct entry entry;

	entry_load((const uint8_t *)batch->store.data + (key & low_bits(PLACE_BITS)) * PLACE_UNIT,
	    batch->bits, &entry);
	return entry.word;
}

static int
compare_stored(const void *a, const void *b, void *context)
{
	const struct word_batch *batch = context;
	struct word first = stored_word(batch, *(const uint64_t *)a);
	struct word second = stored_word(batch, *(const uint64_t *)b);

	return word_compare(&first, &second, batch->bits);
}

/* The number of keys that start as the first does. */
static size_t
count_ties(const uint64_t *keys, size_t count)
{
	size_t ties = 1;

	while (ties < count && keys[ties] >> PLACE_BITS == keys[0] >> PLACE_BITS)
		ties++;
	return ties;
}

/* Sorts words of one length by their first letters, and what that leaves tied by comparing. */
static void
sort_equal_lengths(struct word_batch *batch, uint64_t *keys, size_t count)
{
	for (size_t i = 0; i < count; i++) {
		struct word word = stored_word(batch, keys[i]);

		keys[i] = (word_head(&word, batch->bits) & ~low_bits(PLACE_BITS)) |
		    (keys[i] & low_bits(PLACE_BITS));
	}
	sort_numbers(keys, batch->spare.data, count);
	for (size_t at = 0, ties; at < count; at += ties)
		if ((ties = count_ties(keys + at, count - at)) > 1)
			qsort_r(keys + at, ties, sizeof(*keys), compare_stored, batch);
}

static void
drop_repeats(struct word_batch *batch, struct key_list *list)
{
	uint64_t *keys = list->pages.data;
	size_t kept = list->count > 0;
	bool stored = list == &batch->long_keys;

	for (size_t i = 1; i < list->count; i++)
		if (stored ? compare_stored(&keys[i], &keys[kept - 1], batch) != 0
			   : keys[i] != keys[kept - 1])
			keys[kept++] = keys[i];
	list->count = kept;
}

int
word_batch_sort(struct word_batch *batch, bool unique)
{
	size_t short_count = batch->short_keys.count, long_count = batch->long_keys.count;
	uint64_t *long_keys = batch->long_keys.pages.data;

	if (reserve(batch, &batch->spare, max_u64(short_count, long_count) * sizeof(uint64_t)))
		return -1;
	if (short_count > 1)
		sort_numbers(batch->short_keys.pages.data, batch->spare.data, short_count);
	if (long_count > 1)
		sort_numbers(long_keys, batch->spare.data, long_count);
	for (size_t at = 0, ties; at < long_count; at += ties) {
		ties = count_ties(long_keys + at, long_count - at);
		sort_equal_lengths(batch, long_keys + at, ties);
	}
	if (unique) {
		drop_repeats(batch, &batch->short_keys);
		drop_repeats(batch, &batch->long_keys);
	}
	return 0;
}

void
word_batch_word(const struct word_batch *batch, size_t index, struct word *word,
    uint8_t letters[sizeof(uint64_t) + WORD_PADDING])
{
	const uint64_t *short_keys = batch->short_keys.pages.data;
	const uint64_t *long_keys = batch->long_keys.pages.data;

	if (index >= batch->short_keys.count) {
		*word = stored_word(batch, long_keys[index - batch->short_keys.count]);
		return;
	}
	store_be64(letters, key_letters(short_keys[index]));
	*word = (struct word){key_length(short_keys[index]), .letters = letters};
}

void
word_batch_clear(struct word_batch *batch)
{
	if (batch->used > KEPT_BYTES)
		word_batch_free(batch);
	batch->used = batch->store_size = batch->short_keys.count = batch->long_keys.count = 0;
	batch->noted = false;
}

void
word_batch_free(struct word_batch *batch)
{
	pages_free(&batch->short_keys.pages);
	pages_free(&batch->long_keys.pages);
	pages_free(&batch->store);
	pages_free(&batch->spare);
	buffer_free(&batch->stored);
	*batch = (struct word_batch){.bits = batch->bits, .budget = batch->budget};
}
