/*
 * Counts and witnesses for the hits of a sweep.  The suffixes that start with a word are a span of
 * the sorted range.  So occ(u) and occ(ub) are sizes of spans, and occ(au) is how often a is the
 * left letter in one.  With a byte for each LCP and left letter, eight items are searched at a
 * time.
 */
#include <math.h>

#include "engine/bucket/private.h"

#define EACH_BYTE (UINT64_MAX / 0xff)

enum { PADDING = sizeof(uint64_t), BATCH = 1024 };

struct item_span {
	size_t first, end;
};

struct neighbours {
	const struct sweep *sweep;
	struct item_format format;
	uint8_t *levels; /* 1 + the key's letters that an item shares with the one before */
	uint8_t *lefts;
};

/* The highest bit of each of eight bytes that is at most `most`.  All are below 128. */
ALWAYS_INLINE uint64_t
bytes_up_to(const uint8_t *bytes, unsigned most)
{
	return (EACH_BYTE * (0x80 + most) - load_le64(bytes)) & EACH_BYTE * 0x80;
}

ALWAYS_INLINE uint64_t
bytes_equal(const uint8_t *bytes, unsigned value)
{
	return (EACH_BYTE * 0x80 - (load_le64(bytes) ^ EACH_BYTE * value)) & EACH_BYTE * 0x80;
}

/* The first item that shares `letters` of its key with this one, and the end of all such. */
ALWAYS_INLINE size_t
first_sharing(const struct neighbours *near, size_t item, unsigned letters)
{
	uint64_t ends;

	while (!(ends = bytes_up_to(near->levels + item - 7, letters)))
		item -= 8;
	return item - leading_zeros(ends) / 8;
}

ALWAYS_INLINE size_t
end_of_sharing(const struct neighbours *near, size_t item, unsigned letters)
{
	uint64_t ends;

	while (!(ends = bytes_up_to(near->levels + item + 1, letters)))
		item += 8;
	return item + 1 + trailing_zeros(ends) / 8;
}

ALWAYS_INLINE uint64_t
count_left(const struct neighbours *near, struct item_span span, unsigned left)
{
	uint64_t count = 0;

	for (; span.end - span.first > 8; span.first += 8)
		count += count_ones(bytes_equal(near->lefts + span.first, left));
	return count +
	    count_ones(
		bytes_equal(near->lefts + span.first, left) << 8 * (8 - (span.end - span.first)));
}

/* The first item with this left letter from one on; or some item from `end` on. */
ALWAYS_INLINE size_t
next_left(const struct neighbours *near, size_t item, size_t end, unsigned left)
{
	uint64_t found = 0;

	while (item < end && !(found = bytes_equal(near->lefts + item, left)))
		item += 8;
	return found ? item + trailing_zeros(found) / 8 : item;
}

/*
 * As in a walk of the tree: the first occurrence of au, where one that ends at a node follows that
 * node's others.
 */
ALWAYS_INLINE uint64_t
find_witness(const struct neighbours *near, size_t first, unsigned letters, unsigned left)
{
	const struct item_format *format = &near->format;
	const uint64_t *items = near->sweep->range.items;
	size_t best = next_left(near, first, near->sweep->range.count, left);
	const size_t end = item_room(format, items[best]) < format->key_letters
	    ? end_of_sharing(near, best, letters)
	    : 0;

	for (size_t next = best; item_room(format, items[best]) < format->key_letters &&
	     (next = next_left(near, next + 1, end, left)) < end;) {
		if (items_tie(format, items[best], items[next]))
			continue;
		if (items_lcp(format, items[best], items[next]) <
		    (int)item_room(format, items[best]))
			break;
		best = next;
	}
	return item_position(format, items[best]) - 1;
}

/* How many suffixes must start with ub for the word to be avoided as much as the query asks. */
static size_t
least_occurrences(const struct query *query)
{
	const double deviation = fmax(-query->max_deviation, 0);

	/* The deviation is at least -sqrt(E), and E is at most occ(ub). */
	return (size_t)fmin(fmax(deviation * deviation - 1, 1), UINT32_MAX);
}

ALWAYS_INLINE int
report_hits(const struct neighbours *near, size_t item, uint8_t *codes, struct emitter *emitter)
{
	const struct sweep *sweep = near->sweep;
	const struct needs needs = emitter->query->needs;

	unpack_letters(
	    sweep->range.items[item], 2, KEY_LETTERS_MAX + 1, codes + 1 + sweep->range.depth);
	for (uint64_t hits = sweep->hits[item]; hits; hits &= hits - 1) {
		const unsigned left = trailing_zeros(hits) / 16,
			       letters = trailing_zeros(hits) % 16;
		const size_t first = first_sharing(near, item, letters);
		struct spelled_word word = {codes, .length = sweep->range.depth + letters + 2};

		codes[0] = (uint8_t)left;
		if (needs.counts) {
			const struct item_span core = {first, end_of_sharing(near, item, letters)},
					       right = {sweep->kind == SWEEP_ABSENT
						       ? item
						       : first_sharing(near, item, letters + 1),
						   end_of_sharing(near, item, letters + 1)};

			word.core_count = core.end - core.first;
			word.right_count = right.end - right.first;
			word.left_count = count_left(near, core, left);
			word.count =
			    sweep->kind == SWEEP_ABSENT ? 0 : count_left(near, right, left);
		}
		if (needs.positions)
			word.witness = find_witness(near, first, letters, left);
		if (emit_spelled_word(emitter, &word))
			return -1;
	}
	return 0;
}

ALWAYS_INLINE void
list_levels(const struct neighbours *near)
{
	const struct item_format format = near->format;
	const struct suffix_range range = near->sweep->range;
	uint8_t *restrict levels = near->levels, *restrict lefts = near->lefts;

	for (size_t i = 1; i < range.count; i++) {
		levels[i] = (uint8_t)(1 +
		    min_u64(leading_zeros((range.items[i - 1] ^ range.items[i]) | 1) / 2,
			item_room(&format, range.items[i - 1])));
		lefts[i] = (uint8_t)item_left(&format, range.items[i]);
	}
	lefts[0] = (uint8_t)item_left(&format, range.items[0]);
	store_le64(levels - 7, 0);
	store_le64(levels + range.count, 0);
	store_le64(lefts + range.count, EACH_BYTE * format.no_letter);
}

ALWAYS_INLINE int
prepare(struct neighbours *near, struct worker *worker)
{
	const struct suffix_range range = near->sweep->range;

	if (pages_reserve(&worker->keys, 2 * range.count + 3 * PADDING, 1, PAGES_DENSE) ||
	    buffer_reserve(&worker->codes, range.depth + KEY_LETTERS_MAX + 2))
		return -1;
	near->levels = (uint8_t *)worker->keys.data + PADDING;
	near->lefts = near->levels + range.count + PADDING;
	list_levels(near);
	text_unpack(worker->job->text, item_position(&near->format, range.items[0]), range.depth,
	    worker->codes.data + 1);
	return 0;
}

ALWAYS_INLINE int
report_body(struct worker *worker, const struct sweep *sweep)
{
	const struct suffix_range range = sweep->range;
	const size_t least =
	    sweep->kind == SWEEP_ABSENT ? least_occurrences(worker->job->query) : 1;
	struct neighbours near = {sweep, *sweep->format, NULL, NULL};

	for (size_t done = 0; done + least <= range.count; done += BATCH) {
		uint16_t chosen[BATCH];
		size_t count = 0;

		for (size_t i = done; i < done + BATCH && i + least <= range.count; i++) {
			if (least > 1)
				sweep->hits[i] &=
				    sweep->lanes->by_zeros[leading_zeros(
					(range.items[i] ^ range.items[i + least - 1]) | 1)] >>
				    1;
			chosen[count] = (uint16_t)(i - done);
			count += sweep->hits[i] != 0;
		}
		if (count && !near.levels && prepare(&near, worker))
			return -1;
		for (size_t i = 0; i < count; i++)
			if (report_hits(
				&near, done + chosen[i], worker->codes.data, worker->emitter))
				return -1;
	}
	return 0;
}

WITH_AVX2_CLONE(
    int, report, report_body, (struct worker * worker, const struct sweep *sweep), (worker, sweep))

int
lanes_report_counts(struct worker *worker, const struct sweep *sweep)
{
	return report(worker, sweep);
}
