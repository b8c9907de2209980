/*
 * Finds the words of a near list in a text, a stretch of positions at a time.  Several tables may
 * give one match, so a stretch's finds are sorted, and the repeated ones dropped.
 */
#include "near/list_tables.h"

#include <stdlib.h>

#include "algo/number_sort.h"
#include "base/machine.h"

/* A find is one number: its offset in the stretch, its word, its mismatches and its strand. */
enum { OFFSET_SHIFT = 56, WORD_SHIFT = 24 };

/* A stretch with more finds than this is begun again, shorter. */
enum { FINDS_MAX = 1 << 18 };

struct search {
	const struct near_list *list;
	const struct slice *slice;
	uint64_t *finds;
	struct near_match *matches;
	size_t find_count, find_capacity, match_capacity;
};

/* Returns the highest bit of each base of `window` that the two numbers of `sets` lack. */
ALWAYS_INLINE uint64_t
outside_sets(const uint64_t *sets, uint64_t window, uint64_t high)
{
	const uint64_t late = (window & high) | (window & high) >> 1,
		       lacking = (sets[0] & ~late) | (sets[1] & late), odd = window << 1;

	return ((lacking & ~odd) | (lacking << 1 & odd)) & high;
}

/* Returns the mismatches of `word` at `position`, or some greater number if they are too many. */
ALWAYS_INLINE uint64_t
count_mismatches(const struct near_list *list, const struct strand_word *word,
    const struct text *text, uint64_t position)
{
	const struct packing *packing = &list->packing;
	const uint64_t *numbers = list->numbers + word->first;
	uint64_t count = 0;

	for (uint64_t i = 0; i < word->length && count <= list->mismatches;
	     i += packing->per_number, numbers += 1 + list->degenerate) {
		const uint64_t window = strand_window((struct strand){text, false}, position + i);

		count += list->degenerate
		    ? count_ones(outside_sets(numbers, window, packing->high))
		    : packing_distance(
			  packing, (*numbers ^ window) & packing_mask(packing, word->length - i));
	}
	return count;
}

/* Compares the text at `start` + `offset` with the words that have its `key`.  Returns 0 or -1. */
ALWAYS_INLINE int
try_words(struct search *search, const struct key_table *table, uint64_t key, uint64_t start,
    uint64_t offset)
{
	const struct near_list *list = search->list;
	const uint32_t *first = table->firsts + (key >> (64 - table->index_bits));

	for (uint32_t i = first[0]; i < first[1]; i++) {
		const uint64_t index = (uint32_t)table->entries[i];

		if ((table->entries[i] ^ key) >> 32 ||
		    list->words[index].length > search->slice->limit - start - offset)
			continue;
		const uint64_t mismatches = count_mismatches(
		    list, &list->words[index], search->slice->text, start + offset);

		if (mismatches > list->mismatches)
			continue;
		if (RESERVE(search->finds, search->find_capacity, 2 * (search->find_count + 1)))
			return -1;
		search->finds[search->find_count++] = offset << OFFSET_SHIFT |
		    index >> list->both_strands << WORD_SHIFT | mismatches << 1 |
		    (index & list->both_strands);
	}
	return 0;
}

/*
 * Finds what starts at the `size` positions from `start`.  Returns 0, 1 if that is too much, or -1.
 */
ALWAYS_INLINE int
find_body(struct search *search, uint64_t start, size_t size)
{
	const struct near_list *list = search->list;
	uint64_t keys[KEYS_AT_ONCE];
	uint8_t offsets[KEYS_AT_ONCE];

	search->find_count = 0;
	for (const struct key_table *table = list->tables; table < list->tables + list->table_count;
	     table++) {
		const uint64_t end =
		    slice_starts_end(search->slice, list->bands[table->band].scheme.length);
		const size_t count = min_u64(end - min_u64(end, start), size);

		keys_of_text(
		    &table->mask, (struct strand){search->slice->text, false}, start, count, keys);
		const size_t kept =
		    keys_in_filter(keys, count, table->filter, table->filter_bits, offsets);

		for (size_t i = 0; i < kept; i++)
			__builtin_prefetch(
			    table->firsts + (keys[offsets[i]] >> (64 - table->index_bits)));
		for (size_t i = 0; i < kept; i++) {
			if (try_words(search, table, keys[offsets[i]], start, offsets[i]))
				return -1;
			if (search->find_count > FINDS_MAX && size > 1)
				return 1;
		}
	}
	return 0;
}

WITH_AVX2_CLONE(int, find, find_body, (struct search * search, uint64_t start, size_t size),
    (search, start, size))

/* Passes the finds of the stretch from `start` to `function`, and returns as that does. */
static int
pass_on(struct search *search, uint64_t start, near_function *function, void *context)
{
	const size_t total = search->find_count;
	uint64_t *finds = search->finds;
	int result = 0;

	if (total > 1)
		sort_numbers(finds, finds + total, total);
	for (size_t i = 0, count = 0; result == 0 && i < total; i++) {
		if (RESERVE(search->matches, search->match_capacity, count + 1))
			return -1;
		if (i == 0 || (finds[i] ^ finds[i - 1]) >> WORD_SHIFT)
			search->matches[count++] =
			    (struct near_match){(uint32_t)(finds[i] >> WORD_SHIFT),
				(finds[i] & low_bits(WORD_SHIFT)) >> 1, finds[i] & 1};
		if (i + 1 == total || (finds[i] ^ finds[i + 1]) >> OFFSET_SHIFT) {
			result = function(context, search->slice,
			    start + (finds[i] >> OFFSET_SHIFT), search->matches, count);
			count = 0;
		}
	}
	return result;
}

int
near_list_search(
    const struct near_list *list, const struct slice *slice, near_function *function, void *context)
{
	struct search search = {list, .slice = slice};
	size_t size = KEYS_AT_ONCE;
	int result = 0;

	for (uint64_t start = slice->start; result == 0 && start < slice->end; start += size) {
		while ((result = find(&search, start, size)) > 0)
			size /= 4;
		if (result == 0)
			result = pass_on(&search, start, function, context);
	}
	free(search.finds);
	free(search.matches);
	return result < 0 ? -1 : 0;
}
