/* Adds occurrences to a word counter: to its store of k-mers, its cache or its sorter. */
#include <stdlib.h>

#include "base/machine.h"
#include "count/private.h"
#include "seq/slices.h"

enum {
	CACHE_BITS = 18,
	CACHE_PROBES = 4,
	CACHE_MEMORY = sizeof(struct cached_word) << CACHE_BITS,
	CACHE_PATIENCE = 1 << 18 /* a thread gives up on the cache after so many net misses */
};

struct counter_thread {
	_Alignas(CACHE_LINE) struct buffer words; /* room for a word and its reverse complement */
	int64_t net_misses;                       /* cache misses minus hits */
};

struct tuple_sorter *
counter_sorter(const struct counter_plan *plan, uint64_t memory)
{
	const struct word_shape shape = counter_shape(plan);
	struct tuple_sorter_plan sorting = {
	    .threads = plan->threads, .memory = memory, .directory = plan->directory};

	for (unsigned kind = 0; kind < TUPLE_KINDS; kind++)
		sorting.widths[kind] =
		    shape_width(&shape, kind) + plan->by_sample + plan->by_place + (kind > 0);
	return tuple_sorter_new(&sorting);
}

struct word_counter *
word_counter_new(const struct counter_plan *plan)
{
	struct word_counter *counter = memory_alloc(1, sizeof(*counter));

	if (!counter)
		return NULL;
	*counter = (struct word_counter){*plan, .shape = counter_shape(plan)};
	const bool narrow = !plan->by_place && shape_width(&counter->shape, 0) == 1;
	const bool with_store = narrow && plan->length * plan->bits > CACHE_BITS;
	const bool with_cache =
	    narrow && !with_store && !plan->by_sample && plan->memory >= 4 * CACHE_MEMORY;

	counter->plan.memory -= with_cache ? CACHE_MEMORY : 0;
	if ((with_cache && pages_reserve(&counter->cache, CACHE_MEMORY, 1, PAGES_SPARSE)) ||
	    !(counter->threads = memory_aligned(plan->threads, sizeof(*counter->threads))) ||
	    (with_store ? !(counter->store = kmer_store_new(plan))
			: !(counter->sorter = counter_sorter(plan, counter->plan.memory)))) {
		word_counter_free(counter);
		return NULL;
	}
	return counter;
}

void
word_counter_free(struct word_counter *counter)
{
	if (!counter)
		return;
	for (unsigned thread = 0; counter->threads && thread < counter->plan.threads; thread++)
		buffer_free(&counter->threads[thread].words);
	free(counter->threads);
	pages_free(&counter->cache);
	tuple_sorter_free(counter->sorter);
	kmer_passes_free(counter->passes);
	kmer_store_free(counter->store);
	free(counter);
}

/* Counts `word` in the cache.  Returns false if it has no room there, and so needs a tuple. */
ALWAYS_INLINE bool
count_in_cache(const struct word_counter *counter, struct counter_thread *own, uint64_t word)
{
	if (!counter->cache.data || own->net_misses > CACHE_PATIENCE)
		return false;
	struct cached_word *slot = (struct cached_word *)counter->cache.data +
	    (mix_bits(word) >> (64 - CACHE_BITS)) / CACHE_PROBES * CACHE_PROBES;

	for (unsigned i = 0; word && i < CACHE_PROBES; i++, slot++) {
		uint64_t held = atomic_load_explicit(&slot->word, memory_order_relaxed);

		if ((held == 0 && atomic_compare_exchange_strong(&slot->word, &held, word)) ||
		    held == word) {
			atomic_fetch_add_explicit(&slot->count, 1, memory_order_relaxed);
			own->net_misses--;
			return true;
		}
	}
	own->net_misses++;
	return false;
}

/* Counts `word`, of `width` numbers, which is the one of `words` that starts at `start`. */
ALWAYS_INLINE int
add_word(const struct word_counter *counter, unsigned thread, const struct occurrences *words,
    uint64_t start, unsigned kind, const uint64_t *word, size_t width)
{
	const struct counter_plan *plan = &counter->plan;

	if (!counter_in_shard(plan, *word) ||
	    (kind == 0 && count_in_cache(counter, &counter->threads[thread], *word)))
		return 0;
	uint64_t *tuple = tuple_sorter_add(counter->sorter, thread, kind);

	if (!tuple)
		return -1;
	for (size_t i = 0; i < width; i++)
		*tuple++ = word[i];
	if (plan->by_sample)
		*tuple++ = words->sample;
	if (plan->by_place)
		*tuple++ = words->base + start;
	if (kind)
		*tuple = words->times;
	return 0;
}

/* `word` has room for two words of `width` numbers. */
ALWAYS_INLINE int
add_words(const struct word_counter *counter, unsigned thread, const struct occurrences *words,
    unsigned kind, uint64_t *word, size_t width)
{
	const struct word_shape shape = counter->shape;
	const enum counted_strands strands = counter->plan.strands;
	uint64_t *reversed = word + width;

	for (uint64_t start = words->start; start < words->start + words->count; start++) {
		tuple_fill(&shape, kind, words->text, start, words->length, word);
		if (strands != COUNT_FORWARD)
			tuple_reverse(&shape, kind, word, reversed);
		if (strands == COUNT_CANONICAL && width == 1)
			*word = min_u64(*word, *reversed);
		else if (strands == COUNT_CANONICAL && compare_tuples(reversed, word, width) < 0)
			memcpy(word, reversed, width * sizeof(*word));
		if (add_word(counter, thread, words, start, kind, word, width) ||
		    (strands == COUNT_EACH_STRAND &&
			add_word(counter, thread, words, start, kind, reversed, width)))
			return -1;
	}
	return 0;
}

ALWAYS_INLINE int
add_body(const struct word_counter *counter, unsigned thread, const struct occurrences *words)
{
	const unsigned kind = shape_kind(&counter->shape, words->length);
	const size_t width = shape_width(&counter->shape, kind);
	struct buffer *room = &counter->threads[thread].words;

	if (width == 1)
		return add_words(counter, thread, words, 0, (uint64_t[2]){0}, 1);
	if (buffer_reserve(room, 2 * width * sizeof(uint64_t)))
		return -1;
	return add_words(counter, thread, words, kind, (void *)room->data, width);
}

WITH_AVX2_CLONE(int, add_any, add_body,
    (const struct word_counter *counter, unsigned thread, const struct occurrences *words),
    (counter, thread, words))

int
word_counter_add(struct word_counter *counter, unsigned thread, const struct occurrences *words)
{
	if (!words->times)
		return 0;
	return counter->store ? kmer_store_add(counter->store, thread, words)
			      : add_any(counter, thread, words);
}

struct text_job {
	struct word_counter *counter;
	const struct text_map *texts;
	const uint32_t *samples;
};

static int
add_slice(void *context, const struct slice *slice)
{
	const struct text_job *job = context;
	const uint64_t length = job->counter->plan.length;
	const struct occurrences words = {slice->text, slice->start,
	    slice_starts_end(slice, length) - slice->start, length, .times = 1,
	    .sample = job->samples[text_map_find(job->texts, slice->start)]};

	return word_counter_add(job->counter, slice->thread, &words);
}

int
word_counter_add_texts(
    struct word_counter *counter, const struct text_map *texts, const uint32_t *samples)
{
	const struct counter_plan *plan = &counter->plan;
	const struct pieces pieces =
	    pieces_of(texts->text, 0, texts->text->layout.size, plan->length, plan->threads);

	return pieces_run(
	    &pieces, plan->threads, add_slice, &(struct text_job){counter, texts, samples});
}

static int
by_word(const void *first, const void *second)
{
	return compare_tuples(first, second, 1);
}

void
word_counter_grant(struct word_counter *counter, uint64_t memory)
{
	counter->granted = memory;
}

/* Half of what the store leaves is for the passes, and half for the caller. */
static int
plan_passes(struct word_counter *counter)
{
	struct counter_plan *plan = &counter->plan;
	const uint64_t spilled = kmer_store_spilled(counter->store);

	if (spilled)
		verbose("%zu MiB of k-mers are in a temporary file", (size_t)(spilled >> 20));
	plan->memory = counter->pass_memory =
	    max_u64(plan->memory - kmer_store_memory(plan), counter->granted) / 2;
	counter->passes = kmer_passes_new(counter->store, plan, counter->pass_memory);
	return counter->passes ? 0 : -1;
}

const struct counter_plan *
word_counter_close(struct word_counter *counter)
{
	struct cached_word *slots = counter->cache.data;

	if (counter->closed)
		return &counter->plan;
	counter->closed = true;
	if (counter->store)
		return plan_passes(counter) ? NULL : &counter->plan;
	for (size_t i = 0; slots && i < 1 << CACHE_BITS; i++)
		if (slots[i].word)
			memmove(&slots[counter->cached++], &slots[i], sizeof(*slots));
	if (slots)
		qsort(slots, counter->cached, sizeof(*slots), by_word);
	if (tuple_sorter_close(counter->sorter))
		return NULL;
	counter->plan.memory -= min_u64(counter->plan.memory, tuple_sorter_memory(counter->sorter));
	return &counter->plan;
}
