/*
 * The sums of the metric kmer.  The suffixes that start with one k-mer are neighbours in sorted
 * order, and their texts make that k-mer's label (see mask.h), which overlap.c adds up by pairs.
 */
#include <stdlib.h>

#include "base/machine.h"
#include "engine/bucket/bucket.h"
#include "gmaw/overlap.h"
#include "gmaw/substitutions.h"

/* Words of up to TABLE_BITS could be shorter than a bucket's prefix, and have a table instead. */
enum { TABLE_BITS = 16, BATCH = 1024 };

struct text_tally {
	uint64_t rows;          /* that start with the k-mer at hand */
	uint64_t kept, dropped; /* the rows so far whose k-mers reached min_count, and the others */
};

struct kmer_sums {
	const struct text_map *texts;
	uint64_t length, min_count;
	size_t words, stride; /* in a label, and between the threads' labels */
	struct overlap *overlap;
	uint64_t *labels; /* a batch for each thread */

	/* For a min_count above 1, at thread * tally_stride + text. */
	struct text_tally *tallies;
	size_t tally_stride;
};

ALWAYS_INLINE bool
starts_kmer(const struct text *text, uint64_t position, uint64_t length)
{
	return length <= TEXT_ROOM_MAX ? text_room(text, position) >= length
				       : position + length < text_span(text) &&
		text_next_break(text, position, position + length) == position + length;
}

/* Only a suffix that shares a k-mer with neither neighbour can be too short to start one. */
ALWAYS_INLINE int
label_rows(
    const struct kmer_sums *sums, const struct suffix_rows *rows, unsigned thread, size_t words)
{
	const struct text_map texts = *sums->texts;
	const uint64_t length = sums->length, position_mask = low_bits(rows->left_shift);
	uint64_t *labels = sums->labels + thread * sums->stride;
	size_t count = 0;

	memset(labels, 0, BATCH * words * sizeof(*labels));
	for (size_t i = 0; i < rows->count; i++) {
		const uint64_t position = rows->suffixes[i] & position_mask;
		const size_t text = text_map_find(&texts, position);
		const bool last = i + 1 == rows->count || rows->lcp[i + 1] < length;

		labels[count * words + (words > 1 ? text / 64 : 0)] |=
		    (uint64_t)(!last || rows->lcp[i] >= length ||
			starts_kmer(texts.text, position, length))
		    << text % 64;
		if ((count += last) < BATCH)
			continue;
		overlap_count(sums->overlap, thread, labels, count);
		memset(labels, 0, BATCH * words * sizeof(*labels));
		count = 0;
	}
	overlap_count(sums->overlap, thread, labels, count);
	return 0;
}

ALWAYS_INLINE int
take_rows_body(const struct kmer_sums *sums, const struct suffix_rows *rows, unsigned thread)
{
	return sums->words == 1 ? label_rows(sums, rows, thread, 1)
				: label_rows(sums, rows, thread, sums->words);
}

WITH_AVX2_CLONE(int, take_rows_any, take_rows_body,
    (const struct kmer_sums *sums, const struct suffix_rows *rows, unsigned thread),
    (sums, rows, thread))

/* Returns whether the k-mer at `position` has two rows for each place, one on each strand. */
static bool
is_palindrome(const struct text *text, uint64_t position, uint64_t length)
{
	if (!text->both_strands || length % 2)
		return false;
	for (uint64_t i = 0; i < length / 2; i++)
		if (text_code(text, position + i) + text_code(text, position + length - 1 - i) != 3)
			return false;
	return true;
}

/* Adds to `label` the texts that have, at min_count places, the k-mer of rows `first` to `end`. */
static void
label_frequent(const struct kmer_sums *sums, const struct suffix_rows *rows, size_t first,
    size_t end, struct text_tally *tallies, uint64_t *label)
{
	const uint64_t mask = low_bits(rows->left_shift), position = rows->suffixes[first] & mask;

	if (end - first == 1 && !starts_kmer(sums->texts->text, position, sums->length))
		return;
	const bool halved = end - first >= sums->min_count &&
	    is_palindrome(sums->texts->text, position, sums->length);

	for (size_t i = first; i < end; i++)
		tallies[text_map_find(sums->texts, rows->suffixes[i] & mask)].rows++;
	for (size_t i = first; i < end; i++) {
		const size_t text = text_map_find(sums->texts, rows->suffixes[i] & mask);
		struct text_tally *tally = &tallies[text];
		const bool kept = tally->rows >> halved >= sums->min_count;

		if (kept)
			bit_set(label, text);
		*(kept ? &tally->kept : &tally->dropped) += tally->rows;
		tally->rows = 0;
	}
}

static int
take_rows(void *context, const struct suffix_rows *rows, unsigned thread, struct buffer *to)
{
	const struct kmer_sums *sums = context;
	uint64_t *label = sums->labels + thread * sums->stride;

	(void)to;
	if (!sums->tallies)
		return take_rows_any(sums, rows, thread);
	for (size_t first = 0, end = 1; first < rows->count; first = end++) {
		while (end < rows->count && rows->lcp[end] >= sums->length)
			end++;
		memset(label, 0, sums->words * sizeof(*label));
		label_frequent(
		    sums, rows, first, end, sums->tallies + thread * sums->tally_stride, label);
		overlap_count(sums->overlap, thread, label, 1);
	}
	return 0;
}

/* Adds text `number` to the `labels` of its k-mers.  `places` is a zero for each, and stays so. */
static void
label_text(const struct kmer_sums *sums, size_t number, uint64_t *labels, uint64_t *places)
{
	const struct text_map *texts = sums->texts;
	const struct text *text = texts->text;
	const unsigned bits = (unsigned)sums->length * text->bits;
	const uint64_t end =
	    number + 1 < texts->count ? texts->starts[number + 1] : text->layout.size;

	for (uint64_t position = texts->starts[number]; position < end; position++) {
		if (text_room(text, position) < sums->length)
			continue;
		const uint64_t word = text_window(text, position) >> (64 - bits);
		const uint64_t reverse =
		    text->both_strands ? reverse_complement(word) >> (64 - bits) : word;

		places[word]++;
		places[reverse] += reverse != word;
	}
	for (size_t word = 0; word < (size_t)1 << bits; places[word++] = 0) {
		const bool kept = places[word] >= sums->min_count;

		if (kept)
			bit_set(labels + word * sums->words, number);
		if (sums->tallies)
			*(kept ? &sums->tallies[number].kept : &sums->tallies[number].dropped) +=
			    places[word];
	}
}

static int
label_by_table(const struct kmer_sums *sums)
{
	const size_t kmers = (size_t)1 << sums->length * sums->texts->text->bits;
	uint64_t *labels = memory_zeroed(kmers, (sums->words + 1) * sizeof(*labels));

	if (!labels)
		return -1;
	for (size_t text = 0; text < sums->texts->count; text++)
		label_text(sums, text, labels, labels + kmers * sums->words);
	overlap_count(sums->overlap, 0, labels, kmers);
	free(labels);
	return 0;
}

static int
label_kmers(struct kmer_sums *sums, const struct pair_plan *plan)
{
	const struct text *text = plan->texts->text;
	const struct suffix_consumer consumer = {take_rows, NULL, sums, .depth = sums->length,
	    .together = sums->length, plan->shard.index, plan->shard.count};

	if (sums->length <= TABLE_BITS / text->bits)
		return plan->shard.index == 0 ? label_by_table(sums) : 0;
	if (!(sums->labels = memory_alloc(plan->threads * sums->stride, sizeof(*sums->labels))))
		return -1;
	return order_suffixes(text, plan->threads, &consumer);
}

/* What min_count leaves of an assembly, or of thin reads, is mostly its repeats. */
static void
warn_of_dropped(const struct kmer_sums *sums, const struct matrix *matrix, unsigned threads)
{
	size_t count = 0, first = 0;

	for (size_t text = 0; text < matrix->count; text++) {
		uint64_t kept = 0, dropped = 0;

		for (unsigned thread = 0; thread < threads; thread++) {
			kept += sums->tallies[thread * sums->tally_stride + text].kept;
			dropped += sums->tallies[thread * sums->tally_stride + text].dropped;
		}
		if (dropped > 2 * kept) {
			verbose("--min-count drops most of %s", matrix->names[text]);
			first = count++ ? first : text;
		}
	}
	if (count)
		warning("--min-count drops most of %zu of the texts, as it does of assemblies and "
			"of thin "
			"or noisy reads; the first is %s (-v lists all)",
		    count, matrix->names[first]);
}

int
sum_shared_kmers(struct matrix *matrix, const struct pair_plan *plan)
{
	struct query query = {.text_count = matrix->count};
	const size_t words = query_label_words(&query);
	struct kmer_sums sums = {plan->texts, (uint64_t)matrix->parameters[KMER_LENGTH],
	    plan->min_count, words, BATCH * words + CACHE_LINE,
	    overlap_new(&query, matrix->metric, plan->threads),
	    .tally_stride = matrix->count + CACHE_LINE};
	bool failed = !sums.overlap ||
	    (plan->min_count > 1 &&
		!(sums.tallies =
			memory_zeroed(plan->threads * sums.tally_stride, sizeof(*sums.tallies)))) ||
	    label_kmers(&sums, plan) || overlap_finish(sums.overlap, matrix);

	if (!failed && sums.tallies)
		warn_of_dropped(&sums, matrix, plan->threads);
	overlap_free(sums.overlap);
	free(sums.labels);
	free(sums.tallies);
	return failed ? -1 : 0;
}
