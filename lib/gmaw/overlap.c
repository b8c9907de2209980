/*
 * The weight of the words that each pair of texts shares.  Words are many and their masks (see
 * mask.h) are few.  So weights are first summed by mask, in the slots of a cache, and a sum is
 * dealt out to the pairs in its mask only when it leaves the cache.
 */
#include "gmaw/overlap.h"

#include <stdlib.h>

#include "algo/number_sort.h"
#include "base/machine.h"
#include "base/memory.h"
#include "base/tasks.h"
#include "gmaw/label_classes.h"
#include "gmaw/mask.h"
#include "gmaw/pair_sums.h"

/* Up to CACHE_BITS texts, each mask has a slot of its own. */
enum { CACHE_BITS = 16, CACHE_WORDS_MAX = 1 << 19, SHORT_WORDS = 256, LOOK_AHEAD = 12 };

struct thread_sums {
	_Alignas(CACHE_LINE) uint128 *sums; /* by slot */
	uint64_t *masks;                    /* by slot, and one more for the word at hand */
	struct pair_sums *pairs;
	uint128 *triangle; /* those sums, in the end */
	struct label_classifier classifier;

	/* At text * text_count + r: the weight of the text's words above just r + 1 limits. */
	uint128 *long_sums;
};

struct overlap {
	enum metric metric;
	size_t text_count, words, slots;
	uint128 weights[SHORT_WORDS]; /* by length */
	struct thread_sums *sums_by_thread;
	unsigned threads;

	const uint64_t *limits; /* by text */
	uint64_t *sorted_limits, least_limit;
};

static size_t
cache_slots(size_t text_count)
{
	size_t slots = (size_t)1 << min_u64(text_count, CACHE_BITS);

	while (slots > 1 && slots * divide_up(text_count, 64) > CACHE_WORDS_MAX)
		slots /= 2;
	return slots;
}

uint64_t
overlap_memory(size_t text_count)
{
	if (text_count > UINT32_MAX / 8)
		return UINT64_MAX;
	return pair_sums_memory(text_count) + cache_slots(text_count) * sizeof(uint128) +
	    (cache_slots(text_count) + 1) * divide_up(text_count, 64) * sizeof(uint64_t);
}

ALWAYS_INLINE void
add_to_cache(const struct overlap *overlap, struct thread_sums *own, const uint64_t *mask,
    size_t words, uint128 weight)
{
	uint64_t hash = 0;

	if (overlap->text_count <= CACHE_BITS) {
		own->sums[*mask] += weight;
		return;
	}
	for (size_t i = 0; i < words; i++)
		hash = mix_bits(hash ^ mask[i]);
	const size_t slot = hash & (overlap->slots - 1);
	uint64_t *held = own->masks + slot * words;

	if (masks_equal(held, mask, words)) {
		own->sums[slot] += weight;
		return;
	}
	const uint128 leaving = own->sums[slot];

	own->sums[slot] = weight;
	if (leaving)
		pair_sums_add(own->pairs, held, leaving);
	memcpy(held, mask, words * sizeof(*mask));
}

/* For up to 64 texts. */
ALWAYS_INLINE void
prefetch_slot(const struct overlap *overlap, const struct thread_sums *own, uint64_t mask)
{
	if (overlap->text_count <= CACHE_BITS)
		return;
	__builtin_prefetch(own->masks + (mix_bits(mask) & (overlap->slots - 1)));
	__builtin_prefetch(own->sums + (mix_bits(mask) & (overlap->slots - 1)));
}

ALWAYS_INLINE uint128
weight_of(const struct overlap *overlap, uint64_t length)
{
	return length < SHORT_WORDS ? overlap->weights[length]
				    : metric_weight(overlap->metric, length);
}

static size_t
limits_below(const struct overlap *overlap, uint64_t length)
{
	return count_below(overlap->sorted_limits, overlap->text_count, length);
}

/* Takes out of `mask` the texts whose limit `length` exceeds, and notes the word for the rest. */
static void
apply_limits(const struct overlap *overlap, struct thread_sums *own, uint64_t *mask,
    uint64_t length, uint128 weight)
{
	const size_t rank = limits_below(overlap, length) - 1;

	for (size_t i = 0; i < overlap->words; i++)
		for (uint64_t rest = mask[i]; rest; rest &= rest - 1) {
			const size_t text = 64 * i + trailing_zeros(rest);

			if (length > overlap->limits[text])
				mask[i] &= ~(rest & -rest);
			else
				own->long_sums[text * overlap->text_count + rank] += weight;
		}
}

ALWAYS_INLINE int
weigh_branches(struct emitter *emitter, const struct context *context, size_t words)
{
	const struct overlap *overlap = emitter->query->comparison;
	struct thread_sums *own = &overlap->sums_by_thread[emitter->thread];
	const uint128 weight = weight_of(overlap, context_word_length(context));
	const bool filtered = emitter->query->canonical || emitter->query->shard.count > 1;
	uint64_t *mask = own->masks + overlap->slots * words;

	for (unsigned i = 0, next = 0; i < context->core_branches; i++) {
		mask_of_word(context, &context->of_core[i], &next, words, mask);
		if (mask_is_empty(mask, words))
			continue;
		int accepted =
		    filtered ? emitter_accepts(emitter, context, &context->of_core[i]) : 1;

		if (accepted < 0)
			return -1;
		if (accepted && context_word_length(context) > overlap->least_limit)
			apply_limits(overlap, own, mask, context_word_length(context), weight);
		if (accepted)
			add_to_cache(overlap, own, mask, words, weight);
	}
	return 0;
}

struct weighing {
	const struct overlap *overlap;
	struct thread_sums *own;
	uint64_t length;
};

/* A weight that is taken back wraps around, and so do the sums. */
static int
weigh_mask(void *context, uint64_t *mask, int64_t times)
{
	const struct weighing *weighing = context;
	const struct overlap *overlap = weighing->overlap;
	const uint128 each = weight_of(overlap, weighing->length),
		      weight = times < 0 ? -each : each * (uint64_t)times;

	if (weighing->length > overlap->least_limit)
		apply_limits(overlap, weighing->own, mask, weighing->length, weight);
	add_to_cache(overlap, weighing->own, mask, overlap->words, weight);
	return 0;
}

/* So many letters are not DNA, so only the shard filters the words, and it takes all or none. */
static int
weigh_classes(struct emitter *emitter, const struct context *context)
{
	const struct overlap *overlap = emitter->query->comparison;
	struct thread_sums *own = &overlap->sums_by_thread[emitter->thread];
	const int accepted = emitter_accepts(emitter, context, context->of_core);

	own->classifier.text_count = overlap->text_count;
	return accepted <= 0 ? accepted
			     : label_classes_tally(&own->classifier, context,
				   own->masks + overlap->slots * overlap->words, weigh_mask,
				   &(struct weighing){overlap, own, context_word_length(context)});
}

static int
weigh(struct emitter *emitter, const struct context *context)
{
	const size_t words = query_label_words(emitter->query);

	if (context_has_classes(context))
		return weigh_classes(emitter, context);
	return words == 1 ? weigh_branches(emitter, context, 1)
			  : weigh_branches(emitter, context, words);
}

ALWAYS_INLINE int
weigh_masks_body(struct emitter *emitter, const struct masked_length *words, size_t count)
{
	const struct overlap *overlap = emitter->query->comparison;
	struct thread_sums *own = &overlap->sums_by_thread[emitter->thread];

	for (size_t i = 0; i < count; i++) {
		const struct masked_length word = words[i];
		uint64_t mask = word.mask;

		prefetch_slot(overlap, own, words[min_u64(i + LOOK_AHEAD, count - 1)].mask);
		if (word.length > overlap->least_limit)
			apply_limits(overlap, own, &mask, word.length,
			    weight_of(overlap, word.length) * word.words);
		add_to_cache(overlap, own, &mask, 1, weight_of(overlap, word.length) * word.words);
	}
	return 0;
}

WITH_AVX2_CLONE(int, weigh_masks, weigh_masks_body,
    (struct emitter * emitter, const struct masked_length *words, size_t count),
    (emitter, words, count))

ALWAYS_INLINE size_t
count_masks_body(
    const struct overlap *overlap, struct thread_sums *own, const uint64_t *masks, size_t count)
{
	for (size_t i = 0; overlap->words == 1 && i < count; i++) {
		prefetch_slot(overlap, own, masks[min_u64(i + LOOK_AHEAD, count - 1)]);
		add_to_cache(overlap, own, masks + i, 1, 1);
	}
	for (size_t i = 0; overlap->words > 1 && i < count; i++)
		add_to_cache(overlap, own, masks + i * overlap->words, overlap->words, 1);
	return count;
}

WITH_AVX2_CLONE(size_t, count_masks, count_masks_body,
    (const struct overlap *overlap, struct thread_sums *own, const uint64_t *masks, size_t count),
    (overlap, own, masks, count))

void
overlap_count(const struct overlap *overlap, unsigned thread, const uint64_t *masks, size_t count)
{
	count_masks(overlap, &overlap->sums_by_thread[thread], masks, count);
}

static int
allocate_sums(struct overlap *overlap, unsigned threads)
{
	if (!(overlap->sums_by_thread = memory_aligned(threads, sizeof(*overlap->sums_by_thread))))
		return -1;
	overlap->threads = threads;
	for (struct thread_sums *own = overlap->sums_by_thread; threads--; own++)
		if (!(own->sums = memory_aligned(overlap->slots, sizeof(uint128))) ||
		    !(own->masks = memory_aligned(
			  (overlap->slots + 1) * overlap->words, sizeof(uint64_t))) ||
		    !(own->pairs = pair_sums_new(overlap->text_count)))
			return -1;
	return 0;
}

struct overlap *
overlap_new(struct query *query, enum metric metric, unsigned threads)
{
	struct overlap *overlap = memory_alloc(1, sizeof(*overlap));

	if (!overlap)
		return NULL;
	*overlap = (struct overlap){.metric = metric,
	    .text_count = query->text_count,
	    .words = query_label_words(query),
	    .slots = cache_slots(query->text_count),
	    .least_limit = UINT64_MAX};
	if (allocate_sums(overlap, threads)) {
		overlap_free(overlap);
		return NULL;
	}
	for (unsigned length = 1; length < SHORT_WORDS; length++)
		overlap->weights[length] = metric_weight(metric, length);
	query->kind = WORD_GENERALIZED;
	query->compare = weigh;
	query->compare_masks = weigh_masks;
	query->masks_need_lengths = true;
	query->comparison = overlap;
	return overlap;
}

int
overlap_limit_lengths(struct overlap *overlap, const uint64_t *limits)
{
	const size_t count = overlap->text_count;

	if (!(overlap->sorted_limits = memory_alloc(2 * count, sizeof(*limits))))
		return -1;
	overlap->limits = limits;
	sort_numbers(memcpy(overlap->sorted_limits, limits, count * sizeof(*limits)),
	    overlap->sorted_limits + count, count);
	overlap->least_limit = overlap->sorted_limits[0];
	for (unsigned thread = 0; thread < overlap->threads; thread++)
		if (!(overlap->sums_by_thread[thread].long_sums =
			    memory_zeroed(count * count, sizeof(uint128))))
			return -1;
	return 0;
}

void
overlap_free(struct overlap *overlap)
{
	if (!overlap)
		return;
	for (struct thread_sums *own = overlap->sums_by_thread; overlap->threads--; own++) {
		label_classifier_free(&own->classifier);
		free(own->sums);
		free(own->masks);
		pair_sums_free(own->pairs);
		free(own->triangle);
		free(own->long_sums);
	}
	free(overlap->sorted_limits);
	free(overlap->sums_by_thread);
	free(overlap);
}

/* Empties the cache of the thread `owner`, and takes its sums as a triangle. */
static int
settle(void *context, size_t owner, unsigned thread)
{
	const struct overlap *overlap = context;
	struct thread_sums *own = &overlap->sums_by_thread[owner];

	(void)thread;
	for (uint64_t slot = 0; slot < overlap->slots; slot++)
		if (own->sums[slot])
			pair_sums_add(own->pairs,
			    overlap->text_count <= CACHE_BITS ? &slot
							      : own->masks + slot * overlap->words,
			    own->sums[slot]);
	own->triangle = pair_sums_take(own->pairs);
	return 0;
}

/* Adds one `row` of the other threads' triangles to the first thread's. */
static int
add_up_row(void *context, size_t row, unsigned thread)
{
	const struct overlap *overlap = context;
	const struct thread_sums *all = overlap->sums_by_thread;

	(void)thread;
	for (const struct thread_sums *own = all + 1; own < all + overlap->threads; own++)
		for (size_t i = pair_index(row, 0); i < pair_index(row + 1, 0); i++)
			all->triangle[i] += own->triangle[i];
	return 0;
}

/* A word is too long for a text if it exceeds more limits than that text's own does. */
static int
sum_long_words(const struct overlap *overlap, struct matrix *matrix)
{
	const size_t count = overlap->text_count;

	for (size_t text = 0; text < count; text++) {
		uint128 *from_rank = overlap->sums_by_thread[0].long_sums + text * count, sum = 0;

		for (size_t rank = count; rank-- > 0; from_rank[rank] = sum)
			for (unsigned thread = 0; thread < overlap->threads; thread++)
				sum +=
				    overlap->sums_by_thread[thread].long_sums[text * count + rank];
		if (sum && !matrix->too_long &&
		    !(matrix->too_long = memory_zeroed(count * count, sizeof(uint128))))
			return -1;
		for (size_t other = 0; sum && other < count; other++)
			matrix->too_long[text * count + other] =
			    from_rank[limits_below(overlap, overlap->limits[other])];
	}
	return 0;
}

int
overlap_finish(struct overlap *overlap, struct matrix *matrix)
{
	if (tasks_run(overlap->threads, overlap->threads, settle, overlap) ||
	    tasks_run(overlap->threads, overlap->text_count, add_up_row, overlap))
		return -1;
	matrix->shared = overlap->sums_by_thread->triangle;
	overlap->sums_by_thread->triangle = NULL;
	return overlap->limits ? sum_long_words(overlap, matrix) : 0;
}
