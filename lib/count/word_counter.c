/*
 * The word counter.  An occurrence's tuple is its word and then, as far as they are needed, its
 * sample, its place and, for a word too long for a key, how often it counts.
 *
 * Reads have the same short words again and again.  So a hash table of fixed size, the cache,
 * counts the first words that come, and those need no tuples.
 */
#include "count/word_counter.h"

#include <stdatomic.h>
#include <stdlib.h>

#include "base/machine.h"
#include "seq/slices.h"

struct cached_word {
	_Atomic uint64_t word, count; /* a word of 0 is a free slot */
};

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

struct word_counter {
	struct counter_plan plan;
	struct word_shape shape;
	struct tuple_sorter *sorter;
	struct counter_thread *threads;
	struct pages cache; /* only if a word is one number, and needs no sample or place */
	size_t cached;      /* once closed: the number of its words, which are then in order */
	bool closed;
};

struct word_counter *
word_counter_new(const struct counter_plan *plan)
{
	struct word_counter *counter = memory_alloc(1, sizeof(*counter));

	if (!counter)
		return NULL;
	*counter = (struct word_counter){*plan, .shape = counter_shape(plan)};
	const bool with_cache = !plan->by_sample && !plan->by_place &&
	    shape_width(&counter->shape, 0) == 1 && plan->memory >= 4 * CACHE_MEMORY;

	counter->plan.memory -= with_cache ? CACHE_MEMORY : 0;
	struct tuple_sorter_plan sorting = {
	    .threads = plan->threads, .memory = counter->plan.memory, .directory = plan->directory};

	for (unsigned kind = 0; kind < TUPLE_KINDS; kind++)
		sorting.widths[kind] = shape_width(&counter->shape, kind) + plan->by_sample +
		    plan->by_place + (kind > 0);
	if ((with_cache && pages_reserve(&counter->cache, CACHE_MEMORY, 1, PAGES_SPARSE)) ||
	    !(counter->threads = memory_aligned(plan->threads, sizeof(*counter->threads))) ||
	    !(counter->sorter = tuple_sorter_new(&sorting))) {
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

	if ((plan->shard.count > 1 && mix_bits(*word) % plan->shard.count != plan->shard.index) ||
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
	return words->times ? add_any(counter, thread, words) : 0;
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

	return words.count ? add_any(job->counter, slice->thread, &words) : 0;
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

const struct counter_plan *
word_counter_close(struct word_counter *counter)
{
	struct cached_word *slots = counter->cache.data;

	if (counter->closed)
		return &counter->plan;
	counter->closed = true;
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

struct visit {
	const struct word_counter *counter;
	struct count_filter filter;
	counted_function *function;
	void *context;
	size_t next_cached;
	struct buffer word;      /* the word at hand, */
	struct temp_file places; /* and its places */
};

/* Visits the cached words below `limit`.  If `limit` is cached too, adds its count to `*count`. */
ALWAYS_INLINE int
visit_cached(struct visit *visit, uint64_t limit, uint64_t *count)
{
	const struct cached_word *slots = visit->counter->cache.data;

	while (visit->next_cached < visit->counter->cached &&
	    slots[visit->next_cached].word <= limit) {
		const struct cached_word *slot = &slots[visit->next_cached++];
		const uint64_t word = slot->word;

		if (count && word == limit)
			*count += slot->count;
		else if (slot->count >= visit->filter.min_count &&
		    visit->function(visit->context,
			&(struct counted_word){.tuple = &word, .count = slot->count}))
			return -1;
	}
	return 0;
}

/*
 * Takes the tuples of one word, from `*tuple` on, and visits the word if it passes the filter.
 * Returns 1 with the next word's first tuple in `*tuple`, 0 at the end, or -1.
 */
ALWAYS_INLINE int
visit_word(struct visit *visit, unsigned kind, size_t width, const uint64_t **tuple)
{
	const struct counter_plan *plan = &visit->counter->plan;
	const struct count_filter *filter = &visit->filter;
	uint64_t *key = (void *)visit->word.data, samples = 0, controls = 0;
	struct counted_word word = {kind, key, 0, SAMPLE_VETO, &visit->places};
	bool vetoed = false;
	int more;

	for (size_t i = 0; i < width; i++)
		key[i] = (*tuple)[i];
	do {
		const uint64_t *tags = *tuple + width, sample = plan->by_sample ? *tags++ : 0;
		const uint64_t times = kind ? tags[plan->by_place] : 1;

		if (sample >= SAMPLE_CONTROL) {
			vetoed |= sample == SAMPLE_VETO;
			controls += times;
			continue;
		}
		samples += sample != word.sample;
		word.sample = sample;
		word.count += times;
		if (plan->by_place && temp_append(&visit->places, tags, sizeof(*tags)))
			return -1;
	} while ((more = tuple_sorter_next(visit->counter->sorter, tuple)) > 0 &&
	    compare_tuples(*tuple, key, width) == 0);
	if (more < 0 || visit_cached(visit, *key, &word.count) ||
	    (word.count >= filter->min_count && samples >= max_u64(filter->min_samples, 1) &&
		!(filter->unshared && samples > 1) && !vetoed && controls <= filter->max_control &&
		visit->function(visit->context, &word)))
		return -1;
	if (visit->places.has_file)
		temp_clear(&visit->places);
	visit->places.tail.size = 0;
	return more;
}

static int
visit_kind(struct visit *visit, unsigned kind)
{
	struct tuple_sorter *sorter = visit->counter->sorter;
	const size_t width = shape_width(&visit->counter->shape, kind);
	const uint64_t *tuple;
	int more = tuple_sorter_start(sorter, kind) ? -1 : tuple_sorter_next(sorter, &tuple);

	if (more > 0 && buffer_reserve(&visit->word, width * sizeof(uint64_t)))
		return -1;
	while (more > 0)
		more = width == 1 ? visit_word(visit, 0, 1, &tuple)
				  : visit_word(visit, kind, width, &tuple);
	return more < 0 ? -1 : visit_cached(visit, UINT64_MAX, NULL);
}

int
word_counter_visit(struct word_counter *counter, struct count_filter filter,
    counted_function *function, void *context)
{
	struct visit visit = {
	    counter, filter, function, context, .places.directory = counter->plan.directory};
	bool failed = !word_counter_close(counter);

	for (unsigned kind = 0; !failed && kind < TUPLE_KINDS; kind++)
		failed = visit_kind(&visit, kind);
	buffer_free(&visit.word);
	temp_clear(&visit.places);
	return failed ? -1 : 0;
}
