#include "match/suffix_index.h"

#include <stdlib.h>

#include "algo/suffix_array.h"
#include "base/progress.h"
#include "base/tasks.h"
#include "engine/kmer/kmer.h"

enum { TABLE_BITS_MAX = 26, SUFFIXES_PER_ENTRY_BITS = 3 };

/* The array has 4 bytes a position, and so comes in segments, which are cut at breaks. */
#define SEGMENT_MAX ((uint64_t)INT32_MAX)

struct segment {
	uint64_t start, size;
	unsigned prefix_length;
	struct pages offsets; /* uint32_t: the suffixes, in order */
	struct pages table;   /* uint32_t: how many suffixes come before each prefix */
};

uint64_t
suffix_index_memory(const struct text *text)
{
	const uint64_t size = text->layout.size;

	return size * sizeof(uint32_t) + min_u64(size, SEGMENT_MAX) +
	    min_u64(size, divide_up(size, SEGMENT_MAX) * sizeof(uint32_t) << TABLE_BITS_MAX);
}

/* With 256 letters no byte is left for a break, so each fragment is a segment. */
static bool
can_span_breaks(const struct text *text)
{
	return text->alphabet.size < ALPHABET_MAX;
}

static int
cut_segments(struct suffix_index *index)
{
	const struct text *text = index->text;
	const uint64_t size = text->layout.size;
	struct segment *last = NULL;

	for (uint64_t start, end = 0; (start = text_next_letter(text, end, size)) < size;) {
		end = text_next_break(text, start, size);
		if (end - start > SEGMENT_MAX)
			return fail(
			    "the reference has over 2^31 letters in a row; give -K 16 or less");
		if (!last || end - last->start > SEGMENT_MAX || !can_span_breaks(text)) {
			if (RESERVE(
				index->segments, index->segment_capacity, index->segment_count + 1))
				return -1;
			last = &index->segments[index->segment_count++];
			*last = (struct segment){.start = start};
		}
		last->size = end - last->start;
	}
	return 0;
}

/* A break sorts before every letter. */
static void
unpack_segment(const struct text *text, const struct segment *segment, uint8_t *bytes)
{
	const uint64_t limit = segment->start + segment->size;

	for (uint64_t start, end = segment->start;
	     (start = text_next_letter(text, end, limit)) < limit;) {
		uint8_t *fragment = bytes + (start - segment->start);

		end = text_next_break(text, start, limit);
		text_unpack(text, start, end - start, fragment);
		for (uint64_t i = 0; i < end - start && can_span_breaks(text); i++)
			fragment[i]++;
	}
}

/* Zeros stand for what follows a break, which keeps the prefixes in the suffixes' order. */
static void
fill_table(const struct text *text, const struct segment *segment)
{
	const unsigned length = segment->prefix_length, bits = text->bits;
	uint32_t *table = segment->table.data;

	for (uint64_t at = segment->start; at < segment->start + segment->size; at++) {
		unsigned room = (unsigned)min_u64(text_room(text, at), length);

		table[kmer_index(text_window(text, at) & high_bits(room * bits), bits, length) +
		    1]++;
	}
	for (uint64_t prefix = 0; prefix >> bits * length == 0; prefix++)
		table[prefix + 1] += table[prefix];
}

static int
sort_segment(const struct text *text, struct segment *segment)
{
	struct pages bytes = {0};

	if (pages_reserve(&segment->offsets, segment->size, sizeof(uint32_t), PAGES_DENSE) ||
	    pages_reserve(&bytes, segment->size, 1, PAGES_DENSE))
		return -1;
	unpack_segment(text, segment, bytes.data);
	int result =
	    suffix_array_of_bytes(bytes.data, (uint32_t)segment->size, segment->offsets.data);

	pages_free(&bytes);
	return result;
}

static int
build_segment(void *context, size_t task, unsigned thread)
{
	const struct suffix_index *index = context;
	struct segment *segment = &index->segments[task];
	const unsigned bits = index->text->bits;
	uint64_t table_bits =
	    min_u64(bit_width(segment->size >> SUFFIXES_PER_ENTRY_BITS), TABLE_BITS_MAX);

	(void)thread;
	segment->prefix_length = (unsigned)max_u64(1, min_u64(table_bits / bits, index->shortest));
	if (sort_segment(index->text, segment) ||
	    pages_reserve(&segment->table, ((size_t)1 << bits * segment->prefix_length) + 1,
		sizeof(uint32_t), PAGES_DENSE))
		return -1;
	fill_table(index->text, segment);
	progress_advance(segment->size);
	return 0;
}

int
suffix_index_build(
    struct suffix_index *index, const struct text *text, unsigned shortest, unsigned threads)
{
	*index = (struct suffix_index){.text = text, .shortest = shortest};
	if (cut_segments(index))
		return -1;
	progress_phase("indexing", text->layout.size);
	return tasks_run(threads, index->segment_count, build_segment, index);
}

void
suffix_index_free(struct suffix_index *index)
{
	for (size_t i = 0; i < index->segment_count; i++) {
		pages_free(&index->segments[i].offsets);
		pages_free(&index->segments[i].table);
	}
	free(index->segments);
	*index = (struct suffix_index){0};
}

/* How many of the word's letters are at a position; `before` tells how the rest of it sorts. */
ALWAYS_INLINE uint64_t
agreement(const struct text *text, uint64_t position, struct factor word, bool *before)
{
	const unsigned bits = text->bits, step = TEXT_WINDOW_BITS / bits;

	for (uint64_t done = 0; done < word.length; done += step) {
		uint64_t ours = text_window(text, position + done);
		uint64_t theirs = text_window(word.text, word.start + done);
		unsigned room = text_room(text, position + done);
		unsigned same = leading_zeros((ours ^ theirs) | 1) / bits;

		if (min_u64(room, same) < min_u64(step, word.length - done)) {
			*before = room <= same || ours < theirs;
			return done + min_u64(room, same);
		}
	}
	return word.length;
}

/* A position where the word starts, or 0. */
static uint64_t
find(const struct suffix_index *index, struct factor word)
{
	const struct text *text = index->text;
	const uint64_t window = text_window(word.text, word.start);

	for (size_t i = 0; i < index->segment_count; i++) {
		const struct segment *segment = &index->segments[i];
		const uint32_t *offsets = segment->offsets.data;
		const uint32_t *range = (const uint32_t *)segment->table.data +
		    kmer_index(window, text->bits, segment->prefix_length);

		for (uint32_t low = range[0], high = range[1]; low < high;) {
			uint32_t middle = low + (high - low) / 2;
			bool before = false;

			if (agreement(text, segment->start + offsets[middle], word, &before) ==
			    word.length)
				return segment->start + offsets[middle];
			low = before ? middle + 1 : low;
			high = before ? high : middle;
		}
	}
	return 0;
}

uint64_t
suffix_index_match(const struct suffix_index *index, struct factor word, uint64_t most)
{
	struct factor found = {index->text, find(index, word), word.length};
	struct factor rest = {word.text, word.start + word.length, most - word.length};
	bool before;

	if (!found.start) {
		if (!found.text->both_strands ||
		    !(found.start = find(index, factor_reversed(word))))
			return 0;
		found = factor_reversed(found);
	}
	return word.length + agreement(found.text, found.start + found.length, rest, &before);
}
