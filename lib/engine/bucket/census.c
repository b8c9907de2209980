/*
 * Counts all words up to one letter longer than a bucket's prefix.  The counts give the sizes of
 * the buckets, and the repeats that are too short to lie within one.
 */
#include "engine/bucket/private.h"

#include <stdlib.h>

#include "base/tasks.h"

enum {
	CHUNK_MIN = 1 << 18,
	SPARE_CHUNKS = 8,       /* beyond one a thread, so that a slow thread can take fewer */
	POSITIONS_AN_ENTRY = 64 /* at least, for a spare chunk to be worth its table */
};

/* Keeps a chunk's counts within 32 bits. */
#define CHUNK_MAX (UINT64_C(1) << 31)

static size_t
count_entries(const struct job *job)
{
	return census_entry(job->format.bits, job->prefix_letters + 2, 0);
}

static size_t
count_chunks(const struct job *job)
{
	uint64_t size = job->text->layout.size;
	uint64_t spare = min_u64(SPARE_CHUNKS, size / count_entries(job) / POSITIONS_AN_ENTRY);

	return max_u64(
	    min_u64(job->threads + spare, divide_up(size, CHUNK_MIN)), divide_up(size, CHUNK_MAX));
}

uint64_t
census_chunk_start(const struct census *census, size_t chunk)
{
	return census->job->text->layout.size * chunk / census->chunks;
}

/* Counts the words of `length` letters at the positions [from, to), which span no break. */
static void
count_words(const struct text *text, uint64_t from, uint64_t to, unsigned length, uint32_t *table)
{
	enum { DNA_STEP = 16 };
	const unsigned bits = text->bits, drop = 64 - length * bits;
	const uint8_t *letters = text->letters;

	for (; bits == 2 && from + DNA_STEP <= to; from += DNA_STEP) {
		uint64_t window = packed_window(letters, 2 * from);

#pragma GCC unroll 16
		for (unsigned i = 0; i < DNA_STEP; i++)
			table[window << 2 * i >> drop]++;
	}
	for (; from < to; from++)
		table[packed_window(letters, from * bits) >> drop]++;
}

/* Each position counts for the longest word that starts there; shorter ones are sums of those. */
static int
count_chunk(void *context, size_t chunk, unsigned thread)
{
	const struct census *census = context;
	const struct text *text = census->job->text;
	const unsigned bits = text->bits, longest = census->job->prefix_letters + 1;
	uint32_t *table = census->chunk_counts + chunk * census->entries;
	uint64_t at = census_chunk_start(census, chunk),
		 end = census_chunk_start(census, chunk + 1);
	size_t firsts[TEXT_WINDOW_BITS];

	(void)thread;
	for (unsigned length = 0; length <= longest; length++)
		firsts[length] = census_entry(bits, length, 0);
	while ((at = text_next_letter(text, at, end)) < end) {
		uint64_t gap = text_next_break(text, at, min_u64(end + longest, text->layout.size));

		if (gap - at >= longest) {
			uint64_t stop = min_u64(gap - longest + 1, end);

			count_words(text, at, stop, longest, table + firsts[longest]);
			at = stop;
		}
		for (; at < min_u64(gap, end); at++)
			table[firsts[gap - at] +
			    (text_window(text, at) >> (64 - (gap - at) * bits))]++;
	}
	for (size_t entry = census->entries - 1; entry > 0; entry--)
		table[(entry - 1) >> bits] += table[entry];
	return 0;
}

/* The entry of a word's reverse complement. */
static size_t
opposite_entry(unsigned length, uint64_t word)
{
	return census_entry(2, length, length ? reverse_complement(word) >> (64 - 2 * length) : 0);
}

static uint64_t
count_in_chunk(const struct census *census, size_t chunk, unsigned length, uint64_t word)
{
	const struct text *text = census->job->text;
	const uint32_t *table = census->chunk_counts + chunk * census->entries;
	uint64_t count = table[census_entry(text->bits, length, word)];

	return text->both_strands ? count + table[opposite_entry(length, word)] : count;
}

static void
add_up_chunks(const struct census *census)
{
	const struct job *job = census->job;
	size_t entry = 0;

	for (unsigned length = 0; length <= job->prefix_letters + 1; length++)
		for (uint64_t word = 0; word >> length * job->format.bits == 0; word++, entry++)
			for (size_t chunk = 0; chunk < census->chunks; chunk++)
				census->counts[entry] +=
				    count_in_chunk(census, chunk, length, word);
}

/* Threads share these tables, but nearly always find their entry already set. */
static void
lower_to(uint64_t *least, uint64_t position)
{
	uint64_t old = __atomic_load_n(least, __ATOMIC_RELAXED);

	while (position < old &&
	    !__atomic_compare_exchange_n(
		least, &old, position, true, __ATOMIC_RELAXED, __ATOMIC_RELAXED))
		;
}

static void
add_label(uint64_t *label, const struct query *query, size_t text)
{
	const uint64_t bits = query_label_bits(query, text);

	label += query_label_word(query, text);
	if (~__atomic_load_n(label, __ATOMIC_RELAXED) & bits)
		__atomic_fetch_or(label, bits, __ATOMIC_RELAXED);
}

/*
 * Labels the longest words at the positions from `at` to `end`, which are in one long fragment,
 * each word once.
 */
static int
label_stretch(const struct census *census, uint64_t at, uint64_t end, size_t owner)
{
	const struct job *job = census->job;
	const struct text *text = job->text;
	const unsigned bits = text->bits, length = job->prefix_letters + 1,
		       drop = 64 - length * bits;
	const bool reverse = at >= text->layout.size;
	const uint64_t first = reverse ? text_span(text) - (end - 1) - length : at;
	uint8_t *seen = memory_zeroed((size_t)1 << length * bits, 1);

	if (!seen)
		return -1;
	for (uint64_t i = first, step = (TEXT_WINDOW_BITS - length * bits) / bits + 1,
		      last = first + end - at;
	     i < last;) {
		uint64_t window = packed_window(text->letters, i * bits);

		for (const uint64_t stop = min_u64(i + step, last); i < stop; i++, window <<= bits)
			seen[window >> drop] = 1;
	}
	for (uint64_t word = 0; word >> length * bits == 0; word++)
		if (seen[word])
			add_label(census->labels +
				(reverse ? opposite_entry(length, word)
					 : census_entry(bits, length, word)) *
				    job->label_words,
			    job->query, owner);
	free(seen);
	return 0;
}

/*
 * Passes over a stretch if each of the longest words that occur is known to have an earlier place.
 */
static uint64_t
skip_placed(const struct census *census, uint64_t at, uint64_t end)
{
	const size_t first =
	    census_entry(census->job->format.bits, census->job->prefix_letters + 1, 0);

	for (size_t entry = first; entry < census->entries; entry++)
		if (end - at < census->entries ||
		    (census->counts[entry] &&
			__atomic_load_n(&census->positions[entry], __ATOMIC_RELAXED) >= at))
			return at;
	return end;
}

static int
annotate_chunk(void *context, size_t chunk, unsigned thread)
{
	const struct census *census = context;
	const struct job *job = census->job;
	const struct text *text = job->text;
	const unsigned bits = text->bits, longest = job->prefix_letters + 1;
	const size_t first_longest = census_entry(bits, longest, 0);
	uint64_t at = census_chunk_start(census, chunk) << text->both_strands;
	uint64_t end = census_chunk_start(census, chunk + 1) << text->both_strands;

	(void)thread;
	while ((at = text_next_letter(text, at, end)) < end) {
		uint64_t gap = text_next_break(text, at, min_u64(end + longest, text_span(text)));
		size_t owner = census->labels ? text_map_find(&job->texts, at) : 0;
		const uint64_t stop = min_u64(gap - min_u64(gap, longest - 1), end);

		if (!census->circle_counts && !census->positions && stop > at + census->entries) {
			if (label_stretch(census, at, stop, owner))
				return -1;
			at = stop;
		}
		if (!census->circle_counts && !census->labels && stop > at)
			at = skip_placed(census, at, stop);
		for (; at < min_u64(gap, end); at++) {
			unsigned length = (unsigned)min_u64(gap - at, longest);
			size_t entry =
			    (length == longest ? first_longest : census_entry(bits, length, 0)) +
			    (text_window(text, at) >> (64 - length * bits));

			if (census->circle_counts && layout_in_first_round(&text->layout, at + 1))
				__atomic_fetch_add(
				    &census->circle_counts[entry], 1, __ATOMIC_RELAXED);
			if (census->positions)
				lower_to(&census->positions[entry], at);
			if (census->labels)
				add_label(
				    census->labels + entry * job->label_words, job->query, owner);
		}
	}
	return 0;
}

/* A large text has no short word that is unique, and so is spared the search for their places. */
static bool
needs_positions(const struct census *census)
{
	for (size_t entry = 0; census->job->query->places && entry < census->entries; entry++)
		if (census->counts[entry] == 1)
			return true;
	return census->job->query->needs.positions;
}

static int
annotate(struct census *census)
{
	const struct job *job = census->job;
	size_t words = job->label_words;

	if (needs_positions(census)) {
		if (!(census->positions = memory_alloc(census->entries, sizeof(uint64_t))))
			return -1;
		memset(census->positions, 0xff, census->entries * sizeof(uint64_t));
	}
	if ((job->counts_circles &&
		!(census->circle_counts = memory_zeroed(census->entries, sizeof(uint64_t)))) ||
	    (words &&
		!(census->labels = memory_zeroed(census->entries, words * sizeof(uint64_t)))) ||
	    tasks_run(job->threads, census->chunks, annotate_chunk, census))
		return -1;
	for (size_t entry = census->entries - 1; entry > 0; entry--) {
		size_t parent = (entry - 1) >> job->format.bits;

		if (census->circle_counts)
			census->circle_counts[parent] += census->circle_counts[entry];
		if (census->positions)
			lower_to(&census->positions[parent], census->positions[entry]);
		for (size_t i = 0; i < words; i++)
			census->labels[parent * words + i] |= census->labels[entry * words + i];
	}
	return 0;
}

int
census_take(struct census *census, const struct job *job)
{
	*census =
	    (struct census){.job = job, .chunks = count_chunks(job), .entries = count_entries(job)};
	if (!(census->chunk_counts =
		    memory_zeroed(census->chunks * census->entries, sizeof(uint32_t))) ||
	    !(census->counts = memory_zeroed(census->entries, sizeof(uint64_t))) ||
	    tasks_run(job->threads, census->chunks, count_chunk, census))
		return -1;
	add_up_chunks(census);
	return job->label_words || job->counts_circles || needs_positions(census) ? annotate(census)
										  : 0;
}

void
census_free(struct census *census)
{
	free(census->chunk_counts);
	free(census->counts);
	free(census->circle_counts);
	free(census->positions);
	free(census->labels);
}

uint64_t
census_bucket_size(const struct census *census, size_t bucket)
{
	return census
	    ->counts[census_entry(census->job->format.bits, census->job->prefix_letters, bucket)];
}

uint64_t
census_chunk_share(const struct census *census, size_t chunk, size_t bucket)
{
	return count_in_chunk(census, chunk, census->job->prefix_letters, bucket);
}
