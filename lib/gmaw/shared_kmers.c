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

struct kmer_sums {
	const struct text_map *texts;
	uint64_t length;
	size_t words, stride; /* in a label, and between the threads' labels */
	struct overlap *overlap;
	uint64_t *labels; /* a batch for each thread */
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

static int
take_rows(void *sums, const struct suffix_rows *rows, unsigned thread, struct buffer *to)
{
	(void)to;
	return take_rows_any(sums, rows, thread);
}

static int
label_by_table(const struct kmer_sums *sums)
{
	const struct text *text = sums->texts->text;
	const unsigned bits = (unsigned)sums->length * text->bits;
	uint64_t *labels = memory_zeroed((size_t)1 << bits, sums->words * sizeof(*labels));

	if (!labels)
		return -1;
	for (uint64_t position = 1; position < text_span(text); position++)
		if (text_room(text, position) >= sums->length)
			bit_set(labels + (text_window(text, position) >> (64 - bits)) * sums->words,
			    text_map_find(sums->texts, position));
	overlap_count(sums->overlap, 0, labels, (size_t)1 << bits);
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

int
sum_shared_kmers(struct matrix *matrix, const struct pair_plan *plan)
{
	struct query query = {.text_count = matrix->count};
	const size_t words = query_label_words(&query);
	struct kmer_sums sums = {plan->texts, (uint64_t)matrix->parameters[KMER_LENGTH], words,
	    BATCH * words + CACHE_LINE, overlap_new(&query, matrix->metric, plan->threads), NULL};
	bool failed =
	    !sums.overlap || label_kmers(&sums, plan) || overlap_finish(sums.overlap, matrix);

	overlap_free(sums.overlap);
	free(sums.labels);
	return failed ? -1 : 0;
}
