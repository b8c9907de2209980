/*
 * Compares the words that have one key.  Copies of a word are compared only once, and a query is
 * finished at its first near subject.  That keeps repeats from taking quadratic time.
 */
#include "near/items.h"

#include "algo/number_sort.h"
#include "base/machine.h"

/* Looking for copies does not pay among this many items or fewer. */
enum { FEW_ITEMS = 32, PREFETCH_AHEAD = 24 };

enum verdict { UNTRIED, FAR, NEAR };

/* The different words among the items of one key.  The subjects' come first. */
struct distinct {
	const struct round *round;
	struct word_columns columns;
	size_t count, subject_count;
	uint32_t *slots; /* a hash table of 1 + a word's number */
	unsigned slot_bits;
	uint32_t *of_item;
	uint8_t *verdicts; /* by word */
};

static size_t
word_width(const struct round *round)
{
	return divide_up(round->join->length, 64 / round->join->queries.text->bits);
}

/* An item takes its word's numbers, up to four slots, the number of its word, and a verdict. */
uint64_t
compare_memory(const struct round *round, uint64_t count)
{
	return (count + COLUMN_PADDING) *
	    (word_width(round) * sizeof(uint64_t) + 5 * sizeof(uint32_t) + sizeof(uint8_t));
}

static const struct item_source *
source_of(const struct round *round, uint64_t item)
{
	return &round->sources[item >> round->start_bits & low_bits(SOURCE_BITS)];
}

static uint64_t
start_of(const struct round *round, uint64_t item)
{
	return source_of(round, item)->range.start + (item & low_bits(round->start_bits));
}

/* Writes the word of `item` after the last one of `words`, and returns a hash of it. */
ALWAYS_INLINE uint64_t
fetch_word(const struct distinct *words, uint64_t item)
{
	const struct word_columns columns = words->columns;
	const struct item_source *source = source_of(words->round, item);
	const struct text *text = source->range.text;
	const uint64_t length = words->round->join->length, start = start_of(words->round, item);
	const unsigned per = columns.packing.per_number;
	uint64_t *number = columns.numbers + words->count, hash = 0;

	/* The strands come in no order, so both are read, and no branch chooses. */
	for (uint64_t i = 0; i < length; i += per, number += columns.stride) {
		const uint64_t turn = source->reverse ? UINT64_MAX : 0,
			       window = packed_window_whole(text->letters - 32,
				   256 +
				       text->bits * (start + (i ^ turn) + ((length - 31) & turn)));

		*number = ((window & ~turn) | (reverse_complement(window) & turn)) &
		    packing_mask(&columns.packing, length - i);
		hash = key_extend(hash, *number);
	}
	return hash;
}

static bool
are_equal(const struct word_columns *columns, size_t first, size_t second)
{
	const uint64_t *numbers = columns->numbers;

	for (size_t n = 0; n < columns->width; n++, numbers += columns->stride)
		if (numbers[first] != numbers[second])
			return false;
	return true;
}

/* Returns the number of the word of `item`, which is added to `words` unless it is found there. */
ALWAYS_INLINE uint32_t
add_item(struct distinct *words, uint64_t item)
{
	const uint64_t hash = fetch_word(words, item);

	if (words->slot_bits) {
		size_t slot = hash >> (64 - words->slot_bits);

		for (; words->slots[slot]; slot = (slot + 1) & low_bits(words->slot_bits)) {
			const uint32_t word = words->slots[slot] - 1;

			if (!are_equal(&words->columns, word, words->count))
				continue;
			if (word < words->subject_count)
				words->verdicts[word] = NEAR;
			return word;
		}
		words->slots[slot] = (uint32_t)words->count + 1;
	}
	words->verdicts[words->count] = UNTRIED;
	words->subject_count += source_of(words->round, item)->subjects;
	return (uint32_t)words->count++;
}

ALWAYS_INLINE void
compare_key(struct distinct *words, const uint64_t *items, size_t count)
{
	const struct round *round = words->round;

	words->count = words->subject_count = 0;
	words->slot_bits = count > FEW_ITEMS ? bit_width(count) + 1 : 0;
	if (words->slot_bits)
		memset(words->slots, 0, sizeof(*words->slots) << words->slot_bits);
	for (size_t i = 0; i < count; i++)
		words->of_item[i] = add_item(words, items[i]);
	for (size_t i = count; i-- > 0 && items[i] & round_query_bit(round);) {
		const uint32_t word = words->of_item[i];
		const uint64_t bit = start_of(round, items[i]) - round->join->queries.start;

		if (words->verdicts[word] == UNTRIED)
			words->verdicts[word] =
			    columns_have_near(&words->columns, words->subject_count, word,
				round->join->mismatches)
			    ? NEAR
			    : FAR;
		if (words->verdicts[word] == NEAR)
			atomic_fetch_or_explicit(round->join->found + bit / 64,
			    UINT64_C(1) << bit % 64, memory_order_relaxed);
	}
}

ALWAYS_INLINE int
compare_body(const struct round *round, uint64_t *items, size_t count, void *space)
{
	const uint64_t query_bit = round_query_bit(round), same_key = 2 * query_bit;
	const size_t width = word_width(round), stride = count + COLUMN_PADDING;
	const unsigned bits = round->join->queries.text->bits;

	struct distinct words = {round, {packing_of(bits), width, stride, space},
	    .slots = (uint32_t *)((uint64_t *)space + width * stride)};

	words.of_item = words.slots + 4 * stride;
	words.verdicts = (uint8_t *)(words.of_item + stride);
	sort_numbers(items, space, count);
	for (size_t first = 0, end = 1, ahead = 1; first < count; first = end++) {
		while (end < count && (items[end] ^ items[first]) < same_key)
			end++;
		for (; ahead < min_u64(end + PREFETCH_AHEAD, count - 1); ahead++) {
			const bool shared = ((items[ahead] ^ items[ahead - 1]) < same_key) |
			    ((items[ahead] ^ items[ahead + 1]) < same_key);
			const uint64_t item = items[shared ? ahead : first];

			__builtin_prefetch(source_of(round, item)->range.text->letters +
			    start_of(round, item) * bits / 8);
		}
		if (end - first > 1 && items[end - 1] & query_bit &&
		    source_of(round, items[first])->subjects)
			compare_key(&words, items + first, end - first);
	}
	return 0;
}

WITH_AVX2_CLONE(int, compare, compare_body,
    (const struct round *round, uint64_t *items, size_t count, void *space),
    (round, items, count, space))

void
compare_items(const struct round *round, uint64_t *items, size_t count, void *space)
{
	compare(round, items, count, space);
}
