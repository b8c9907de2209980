/* A hash table of byte strings, which holds the letters of open alphabets. */
#include "seq/dictionary.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#include "base/buffer.h"
#include "base/memory.h"

enum { SLOTS_LEAST = 64 };

struct dictionary {
	_Atomic size_t owners;
	struct buffer bytes;
	size_t *ends; /* of each letter in `bytes` */
	size_t count, capacity;

	/* Open addressing.  A slot is 0, or has half of a hash above a letter's number plus 1. */
	uint64_t *slots;
	size_t slot_count;
};

static int
resize_table(struct dictionary *dictionary, size_t slot_count)
{
	uint64_t *slots = memory_zeroed(slot_count, sizeof(*slots));

	if (!slots)
		return -1;
	for (size_t i = 0; i < dictionary->slot_count; i++) {
		size_t at = dictionary->slots[i] >> 32;

		while (dictionary->slots[i] && slots[at & (slot_count - 1)])
			at++;
		slots[at & (slot_count - 1)] |= dictionary->slots[i];
	}
	free(dictionary->slots);
	dictionary->slots = slots;
	dictionary->slot_count = slot_count;
	return 0;
}

struct dictionary *
dictionary_new(void)
{
	struct dictionary *dictionary = memory_zeroed(1, sizeof(*dictionary));

	if (!dictionary || resize_table(dictionary, SLOTS_LEAST)) {
		free(dictionary);
		return NULL;
	}
	return dictionary_share(dictionary);
}

struct dictionary *
dictionary_share(struct dictionary *dictionary)
{
	if (dictionary)
		dictionary->owners++;
	return dictionary;
}

void
dictionary_release(struct dictionary *dictionary)
{
	if (!dictionary || --dictionary->owners)
		return;
	buffer_free(&dictionary->bytes);
	free(dictionary->ends);
	free(dictionary->slots);
	free(dictionary);
}

struct letter
dictionary_letter(const struct dictionary *dictionary, uint32_t number)
{
	const size_t start = number ? dictionary->ends[number - 1] : 0;

	return (struct letter){dictionary->bytes.data + start, dictionary->ends[number] - start};
}

int
letter_compare(struct letter a, struct letter b)
{
	const int order = memcmp(a.bytes, b.bytes, min_u64(a.size, b.size));

	return order ? order : (a.size > b.size) - (a.size < b.size);
}

/* Up to eight bytes from `first` on, the first in the highest bits. */
static uint64_t
eight_bytes(struct letter letter, size_t first)
{
	uint64_t bytes = 0;

	for (size_t i = first; i < min_u64(letter.size, first + sizeof(bytes)); i++)
		bytes |= (uint64_t)letter.bytes[i] << (56 - 8 * (i - first));
	return bytes;
}

/* The letter's slot, or the empty one where it belongs.  `check` gets its half of a hash. */
static uint64_t *
find_slot(const struct dictionary *dictionary, struct letter letter, uint64_t *check)
{
	uint64_t hash = letter.size;

	for (size_t done = 0; done < letter.size; done += sizeof(hash))
		hash = mix_bits(hash ^ eight_bytes(letter, done));
	*check = hash & high_bits(32);
	for (size_t at = hash >> 32;; at++) {
		uint64_t *slot = &dictionary->slots[at & (dictionary->slot_count - 1)];

		if (!*slot ||
		    ((*slot & high_bits(32)) == *check &&
			!letter_compare(
			    letter, dictionary_letter(dictionary, (uint32_t)*slot - 1))))
			return slot;
	}
}

int
dictionary_find(const struct dictionary *dictionary, struct letter letter)
{
	uint64_t check;

	return (int)(uint32_t)*find_slot(dictionary, letter, &check) - 1;
}

int
dictionary_add(struct dictionary *dictionary, struct letter letter)
{
	uint64_t check;

	if (2 * dictionary->count > dictionary->slot_count &&
	    resize_table(dictionary, 2 * dictionary->slot_count))
		return -1;
	uint64_t *slot = find_slot(dictionary, letter, &check);

	if (!*slot) {
		if (RESERVE(dictionary->ends, dictionary->capacity, dictionary->count + 1) ||
		    buffer_append(&dictionary->bytes, letter.bytes, letter.size))
			return -1;
		dictionary->ends[dictionary->count++] = dictionary->bytes.size;
		*slot = check | dictionary->count;
	}
	return (int)(uint32_t)*slot - 1;
}

static int
compare_numbered(const void *a, const void *b, void *dictionary)
{
	return letter_compare(dictionary_letter(dictionary, *(const uint32_t *)a),
	    dictionary_letter(dictionary, *(const uint32_t *)b));
}

struct dictionary *
dictionary_sorted(const struct dictionary *dictionary, uint32_t count, uint32_t *new_numbers)
{
	uint32_t *order = memory_alloc(count, sizeof(*order));
	struct dictionary *sorted = order ? dictionary_new() : NULL;
	bool failed = !sorted || resize_table(sorted, dictionary->slot_count);

	for (uint32_t i = 0; i < count && !failed; i++)
		order[i] = i;
	if (!failed)
		qsort_r(order, count, sizeof(*order), compare_numbered, (void *)dictionary);
	for (uint32_t i = 0; i < count && !failed; i++) {
		new_numbers[order[i]] = i;
		failed = dictionary_add(sorted, dictionary_letter(dictionary, order[i])) < 0;
	}
	free(order);
	if (failed)
		dictionary_release(sorted);
	return failed ? NULL : sorted;
}
