#include "match/counter.h"

#include <libdeflate.h>
#include <stdlib.h>

#include "match/counter_state.h"

enum { QUEUE_KEYS = 64, FIRST_SIZE = 128 };

/* One occurrence.  A palindrome is on both strands, so its weight is 2. */
struct counted_word {
	uint64_t key;
	uint64_t weight;
	const uint8_t *codes; /* of a long word */
	uint64_t length;
};

/* A thread's short words, on their way to each table; a palindrome comes twice. */
struct key_queue {
	_Alignas(CACHE_LINE) uint64_t keys[TABLES][QUEUE_KEYS];
	uint8_t counts[TABLES];
	struct buffer codes;
};

struct counter *
counter_new(unsigned bits, bool both_strands, struct count_filter filter, unsigned threads)
{
	struct counter *counter = memory_aligned(1, sizeof(*counter));

	if (!counter)
		return NULL;
	*counter = (struct counter){.filter = filter, .bits = bits, .both_strands = both_strands};
	bool failed = !(counter->queues = memory_aligned(threads, sizeof(*counter->queues)));

	counter->threads = failed ? 0 : threads;
	for (size_t i = 0; i < TABLES && !failed; i++) {
		struct table *table = &counter->tables[i];

		*table = (struct table){.lock = PTHREAD_MUTEX_INITIALIZER, .size = FIRST_SIZE};
		failed = pages_reserve(&table->slots, FIRST_SIZE, sizeof(struct slot), PAGES_DENSE);
	}
	if (failed)
		counter_free(counter);
	return failed ? NULL : counter;
}

void
counter_free(struct counter *counter)
{
	if (!counter)
		return;
	for (size_t i = 0; i < TABLES; i++) {
		pages_free(&counter->tables[i].slots);
		buffer_free(&counter->tables[i].spellings);
	}
	for (unsigned i = 0; i < counter->threads; i++)
		buffer_free(&counter->queues[i].codes);
	free(counter->queues);
	free(counter);
}

static size_t
table_of(uint64_t key)
{
	return mix_bits(key) % TABLES;
}

static size_t
home_of(const struct table *table, uint64_t key)
{
	return mix_bits(key) / TABLES & (table->size - 1);
}

static bool
spelled_alike(const struct table *table, const struct slot *slot, const struct counted_word *word)
{
	uint64_t length;
	const uint8_t *codes = slot_spelling(table, slot, &length);

	return length == word->length && memcmp(codes, word->codes, length) == 0;
}

/* The word's slot, or the empty one where it belongs. */
ALWAYS_INLINE struct slot *
find_slot(const struct table *table, const struct counted_word *word)
{
	struct slot *slots = table->slots.data;
	size_t i = home_of(table, word->key);

	while (slots[i].key &&
	    (slots[i].key != word->key || (word->codes && !spelled_alike(table, &slots[i], word))))
		i = (i + 1) & (table->size - 1);
	return &slots[i];
}

static int
grow(struct table *table)
{
	struct pages old = table->slots, larger = {0};
	const struct slot *slot = old.data, *end = slot + table->size;

	if (pages_reserve(&larger, 2 * table->size, sizeof(*slot), PAGES_DENSE))
		return -1;
	table->slots = larger;
	table->size *= 2;
	for (struct slot *slots = larger.data; slot < end; slot++) {
		size_t i = home_of(table, slot->key);

		while (slot->key && slots[i].key)
			i = (i + 1) & (table->size - 1);
		if (slot->key)
			slots[i] = *slot;
	}
	pages_free(&old);
	return 0;
}

static int
store_spelling(struct table *table, struct slot *slot, const struct counted_word *word)
{
	struct buffer *spellings = &table->spellings;
	const size_t size = 8 + 8 * divide_up(word->length, 8);

	if (spellings->size / 8 > UINT32_MAX)
		return memory_exhausted();
	if (buffer_reserve(spellings, size))
		return -1;
	slot->spelling = (uint32_t)(spellings->size / 8);
	store_le64(spellings->data + spellings->size, word->length);
	memcpy(spellings->data + spellings->size + 8, word->codes, word->length);
	spellings->size += size;
	return 0;
}

/* The table is locked.  A word that the first file lacks cannot be in all, and takes no room. */
ALWAYS_INLINE int
record(const struct counter *counter, struct table *table, const struct counted_word *word,
    size_t file)
{
	struct slot *slot = find_slot(table, word);

	if (!slot->key) {
		if (counter->filter.in_all && file > 0)
			return 0;
		if (word->codes && store_spelling(table, slot, word))
			return -1;
		slot->key = word->key;
		table->used++;
	}
	slot->count += word->weight;
	slot->files += slot->files == file;
	return table->used > table->size / 4 * 3 ? grow(table) : 0;
}

static int
flush_queue(struct counter *counter, struct key_queue *queue, size_t index, size_t file)
{
	struct table *table = &counter->tables[index];
	const uint64_t *keys = queue->keys[index];
	const size_t count = queue->counts[index];
	int result = 0;

	pthread_mutex_lock(&table->lock);
	for (size_t i = 0; i < count; i++)
		__builtin_prefetch((struct slot *)table->slots.data + home_of(table, keys[i]), 1);
	for (size_t i = 0; i < count && result == 0; i++)
		result = record(
		    counter, table, &(struct counted_word){.key = keys[i], .weight = 1}, file);
	pthread_mutex_unlock(&table->lock);
	queue->counts[index] = 0;
	return result;
}

static int
identify_long_word(const struct counter *counter, struct buffer *codes, struct factor word,
    struct counted_word *seen)
{
	if (buffer_reserve(codes, 2 * word.length))
		return -1;
	uint8_t *forward = codes->data, *reverse = forward + word.length;
	int order = -1;

	text_unpack(word.text, word.start, word.length, forward);
	if (counter->both_strands) {
		text_unpack(word.text, factor_reversed(word).start, word.length, reverse);
		order = memcmp(forward, reverse, word.length);
	}
	*seen = (struct counted_word){.weight = order == 0 ? 2 : 1,
	    .codes = order > 0 ? reverse : forward,
	    .length = word.length};
	seen->key = key_make((uint64_t)libdeflate_crc32(0, seen->codes, word.length) << 32 |
		(uint32_t)word.length << KEY_LENGTH_BITS,
	    LONG_WORD);
	return 0;
}

ALWAYS_INLINE int
identify(const struct counter *counter, struct buffer *codes, struct factor word,
    struct counted_word *seen)
{
	if (word.length * counter->bits > KEY_LETTER_BITS)
		return identify_long_word(counter, codes, word, seen);
	uint64_t key = key_make(
	    text_window(word.text, word.start) & high_bits((unsigned)word.length * counter->bits),
	    word.length);
	uint64_t reversed = counter->both_strands ? key_reverse_complement(key) : UINT64_MAX;

	*seen =
	    (struct counted_word){.key = min_u64(key, reversed), .weight = key == reversed ? 2 : 1};
	return 0;
}

int
counter_add(
    struct counter *counter, unsigned thread, struct factor word, uint64_t times, size_t file)
{
	struct key_queue *queue = &counter->queues[thread];
	struct counted_word seen;

	if (identify(counter, &queue->codes, word, &seen))
		return -1;
	const size_t index = table_of(seen.key);
	struct table *table = &counter->tables[index];

	seen.weight *= times;
	if (!seen.codes && times == 1) {
		while (seen.weight--)
			queue->keys[index][queue->counts[index]++] = seen.key;
		return queue->counts[index] + 2 > QUEUE_KEYS
		    ? flush_queue(counter, queue, index, file)
		    : 0;
	}
	pthread_mutex_lock(&table->lock);
	int result = record(counter, table, &seen, file);

	pthread_mutex_unlock(&table->lock);
	return result;
}

int
counter_flush(struct counter *counter, size_t file)
{
	for (unsigned thread = 0; thread < counter->threads; thread++)
		for (size_t index = 0; index < TABLES; index++)
			if (flush_queue(counter, &counter->queues[thread], index, file))
				return -1;
	return 0;
}

int
counter_wants(struct counter *counter, struct factor word)
{
	struct counted_word seen;

	if (identify(counter, &counter->queues[0].codes, word, &seen))
		return -1;
	const struct slot *slot = find_slot(&counter->tables[table_of(seen.key)], &seen);

	return slot_is_wanted(counter, slot);
}

uint64_t
counter_count_of(const struct counter *counter, uint64_t key)
{
	struct counted_word seen = {
	    .key = counter->both_strands ? min_u64(key, key_reverse_complement(key)) : key};

	return find_slot(&counter->tables[table_of(seen.key)], &seen)->count;
}
