/* Sorts a counter's words and reports them. */
#include <stdlib.h>

#include "algo/number_sort.h"
#include "match/counter_state.h"

enum { TASK_WORDS = 1 << 13, LOOKUPS = 64, COUNT_DIGITS = 20 };

struct long_word {
	const uint8_t *codes;
	uint64_t length, count;
	bool reversed; /* the word is the reverse complement of `codes` */
};

struct listing {
	const struct counter *counter;
	bool add_reversed;
	struct pages keys;
	size_t key_count;
	struct long_word *long_words;
	size_t long_count, long_capacity;
};

static int
letter_at(const struct long_word *word, uint64_t i)
{
	return word->reversed ? 3 - word->codes[word->length - 1 - i] : word->codes[i];
}

static int
compare_long_words(const void *first, const void *second)
{
	const struct long_word *a = first, *b = second;

	if (a->length != b->length)
		return a->length < b->length ? -1 : 1;
	for (uint64_t i = 0; i < a->length; i++)
		if (letter_at(a, i) != letter_at(b, i))
			return letter_at(a, i) - letter_at(b, i);
	return 0;
}

static int
list_long_word(struct listing *listing, const struct table *table, const struct slot *slot)
{
	struct long_word word = {.count = slot->count}, reversed;

	word.codes = slot_spelling(table, slot, &word.length);
	reversed = word;
	reversed.reversed = true;
	if (RESERVE(listing->long_words, listing->long_capacity, listing->long_count + 2))
		return -1;
	listing->long_words[listing->long_count++] = word;
	if (listing->add_reversed && compare_long_words(&word, &reversed) != 0)
		listing->long_words[listing->long_count++] = reversed;
	return 0;
}

static int
list_table(struct listing *listing, const struct table *table)
{
	const struct slot *slot = table->slots.data;

	if (pages_reserve(&listing->keys, listing->key_count + 2 * table->used, sizeof(uint64_t),
		PAGES_DENSE))
		return -1;
	uint64_t *keys = listing->keys.data;

	for (const struct slot *end = slot + table->size; slot < end; slot++) {
		if (!slot_is_wanted(listing->counter, slot))
			continue;
		if (key_length(slot->key) == LONG_WORD) {
			if (list_long_word(listing, table, slot))
				return -1;
			continue;
		}
		keys[listing->key_count++] = slot->key;
		if (listing->add_reversed && key_reverse_complement(slot->key) != slot->key)
			keys[listing->key_count++] = key_reverse_complement(slot->key);
	}
	return 0;
}

static int
emit_counted(struct emitter *emitter, const uint8_t *codes, uint64_t length, uint64_t count)
{
	char digits[COUNT_DIGITS + 1] = {0}, *first = digits + COUNT_DIGITS;

	for (; count; count /= 10)
		*--first = (char)('0' + count % 10);
	return emit_word(
	    emitter, &(struct found_word){.length = length, .codes = codes, .note = first});
}

static int
report_short_words(void *context, size_t task, struct emitter *emitter)
{
	const struct listing *listing = context;
	const uint64_t *keys = listing->keys.data;
	const unsigned bits = listing->counter->bits;
	const size_t end = min_u64((task + 1) * TASK_WORDS, listing->key_count);
	uint64_t counts[LOOKUPS] = {0};
	uint8_t codes[KEY_LETTER_BITS];

	for (size_t first = task * TASK_WORDS; first < end; first += LOOKUPS) {
		const size_t size = min_u64(LOOKUPS, end - first);

		/* Side by side, the lookups wait for memory together. */
		for (size_t i = 0; i < size && !emitter_counts_only(emitter); i++)
			counts[i] = counter_count_of(listing->counter, keys[first + i]);
		for (size_t i = 0; i < size; i++) {
			unsigned length = key_length(keys[first + i]);

			unpack_letters(key_letters(keys[first + i]), bits, length, codes);
			if (emit_counted(emitter, codes, length, counts[i]))
				return -1;
		}
	}
	return 0;
}

static int
report_long_words(void *context, size_t task, struct emitter *emitter)
{
	const struct listing *listing = context;
	const size_t end = min_u64((task + 1) * TASK_WORDS, listing->long_count);
	struct buffer codes = {0};
	bool failed = false;

	for (size_t i = task * TASK_WORDS; i < end && !failed; i++) {
		const struct long_word *word = &listing->long_words[i];

		failed = buffer_reserve(&codes, word->length);
		for (uint64_t j = 0; j < word->length && !failed; j++)
			codes.data[j] = (uint8_t)letter_at(word, j);
		failed = failed || emit_counted(emitter, codes.data, word->length, word->count);
	}
	buffer_free(&codes);
	return failed ? -1 : 0;
}

static int
sort_listing(struct listing *listing)
{
	struct pages spare = {0};

	if (pages_reserve(&spare, listing->key_count, sizeof(uint64_t), PAGES_DENSE))
		return -1;
	sort_numbers(listing->keys.data, spare.data, listing->key_count);

	pages_free(&spare);
	if (listing->long_count)
		qsort(listing->long_words, listing->long_count, sizeof(*listing->long_words),
		    compare_long_words);
	return 0;
}

static int
report_listing(struct listing *listing, struct report *report)
{
	for (size_t i = 0; i < TABLES; i++)
		if (list_table(listing, &listing->counter->tables[i]))
			return -1;
	if (needs_each_word(report_query(report)->needs) && sort_listing(listing))
		return -1;
	if (report_run(report, NULL, divide_up(listing->key_count, TASK_WORDS), report_short_words,
		listing))
		return -1;
	return report_run(
	    report, NULL, divide_up(listing->long_count, TASK_WORDS), report_long_words, listing);
}

int
counter_report(const struct counter *counter, struct report *report)
{
	struct listing listing = {.counter = counter,
	    .add_reversed = counter->both_strands && !report_query(report)->canonical};
	int result = report_listing(&listing, report);

	pages_free(&listing.keys);
	free(listing.long_words);
	return result;
}
