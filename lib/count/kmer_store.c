/*
 * A stretch is two numbers, which hold its letters from the top and, in the lowest bits, how many
 * k-mers start in it.  If the plan keeps samples, a third number is its sample.
 */
#include "count/kmer_store.h"

#include <pthread.h>
#include <stdlib.h>

#include "base/machine.h"

enum {
	STRETCH_KMERS = 32, /* the most in one stretch */
	COUNT_BITS = 6,
	THREAD_LEAST = 1 << 16, /* bytes of memory */
	BATCH = 2048,           /* k-mers that are handed over at once */
	READ_STRETCHES = 1024   /* from the file at once */
};

/* The stretches that one thread has added, and that are not in the file. */
struct thread_stretches {
	_Alignas(CACHE_LINE) struct pages kept;
	size_t size; /* in bytes */
};

struct kmer_store {
	struct counter_plan plan;
	size_t stretch_size, thread_limit; /* in bytes */
	uint64_t stretch_kmers;            /* the most that a stretch has room for */
	struct thread_stretches *threads;
	pthread_mutex_t lock; /* for the file */
	struct temp_file file;
};

struct kmer_store *
kmer_store_new(const struct counter_plan *plan)
{
	struct kmer_store *store = memory_alloc(1, sizeof(*store));

	if (!store)
		return NULL;
	*store = (struct kmer_store){*plan, (2 + (size_t)plan->by_sample) * sizeof(uint64_t),
	    max_u64(kmer_store_memory(plan) / plan->threads, THREAD_LEAST),
	    min_u64(min_u64(STRETCH_KMERS, 64 / plan->bits),
		(128 - COUNT_BITS) / plan->bits - plan->length + 1),
	    memory_aligned(plan->threads, sizeof(*store->threads)), PTHREAD_MUTEX_INITIALIZER,
	    {.directory = plan->directory}};
	if (store->threads)
		return store;
	free(store);
	return NULL;
}

void
kmer_store_free(struct kmer_store *store)
{
	if (!store)
		return;
	for (unsigned thread = 0; thread < store->plan.threads; thread++)
		pages_free(&store->threads[thread].kept);
	free(store->threads);
	temp_clear(&store->file);
	free(store);
}

/* Moves the stretches of `own` to the file.  Returns 0 or -1. */
static int
spill(struct kmer_store *store, struct thread_stretches *own)
{
	pthread_mutex_lock(&store->lock);
	const int result = temp_append(&store->file, own->kept.data, own->size);

	pthread_mutex_unlock(&store->lock);
	own->size = 0;
	return result;
}

int
kmer_store_add(struct kmer_store *store, unsigned thread, const struct occurrences *words)
{
	struct thread_stretches *own = &store->threads[thread];
	const uint64_t end = words->start + words->count;

	for (uint64_t start = words->start; start < end; start += store->stretch_kmers) {
		const uint64_t bit = start * store->plan.bits;

		if ((own->size + store->stretch_size > store->thread_limit && spill(store, own)) ||
		    (own->size + store->stretch_size > own->kept.size &&
			pages_reserve(
			    &own->kept, own->size + store->stretch_size, 1, PAGES_SPARSE)))
			return -1;
		uint64_t *stretch = (uint64_t *)own->kept.data + own->size / sizeof(uint64_t);

		stretch[0] = packed_window_whole(words->text->letters, bit);
		stretch[1] =
		    (packed_window_whole(words->text->letters, bit + 64) & ~low_bits(COUNT_BITS)) |
		    min_u64(end - start, store->stretch_kmers);
		if (store->plan.by_sample)
			stretch[2] = words->sample;
		own->size += store->stretch_size;
	}
	return 0;
}

uint64_t
kmer_store_spilled(const struct kmer_store *store)
{
	return store->file.file_size;
}

/* One call of kmer_store_read. */
struct reading {
	const struct counter_plan *plan;
	uint64_t least, most;
	kmers_function *function;
	void *context;
	uint64_t sample; /* of the k-mers in the batch */
	size_t count;
	uint64_t batch[BATCH + 2 * STRETCH_KMERS];
};

typedef uint64_t vector __attribute__((vector_size(32), aligned(8), may_alias));

/*
 * Writes STRETCH_KMERS numbers to `to`, of which the first are the k-mers of `stretch`, their
 * `reverse` complements, or for `canonical` the lesser of the two.  A k-mer has `size` bits, and a
 * letter has `bits`.
 */
ALWAYS_INLINE void
spell_kmers(const uint64_t *stretch, unsigned bits, unsigned size, bool reverse, bool canonical,
    uint64_t *to)
{
	const uint64_t first = stretch[0], second = stretch[1], padding = 64 - size;
	const uint64_t turned[] = {reverse_complement(first), reverse_complement(second)};

#pragma GCC unroll 8
	for (uint64_t i = 0; i < STRETCH_KMERS; i += 4) {
		const vector shift = ((vector){0, 1, 2, 3} + i) * bits % 64;
		const vector ahead =
		    (first << shift | second >> 1 >> (63 - shift)) & UINT64_MAX << padding;
		const vector back = (turned[0] >> shift | turned[1] << 1 << (63 - shift))
		    << padding;

		if (canonical)
			*(vector *)(to + i) = ahead ^ ((ahead ^ back) & (vector)(back < ahead));
		else if (reverse)
			*(vector *)(to + i) = back;
		else
			*(vector *)(to + i) = ahead;
	}
}

/* Writes the k-mers of `stretch` to `to`, on the strands of `plan`.  Returns how many they are. */
ALWAYS_INLINE size_t
spell_stretch(const struct counter_plan *plan, const uint64_t *stretch, uint64_t *to)
{
	const size_t count = stretch[1] & low_bits(COUNT_BITS);
	const unsigned size = (unsigned)plan->length * plan->bits;

	if (plan->strands == COUNT_CANONICAL) {
		spell_kmers(stretch, 2, size, false, true, to);
		return count;
	}
	spell_kmers(stretch, plan->bits, size, false, false, to);
	if (plan->strands == COUNT_FORWARD)
		return count;
	spell_kmers(stretch, 2, size, true, false, to + count);
	return 2 * count;
}

/* Hands over the k-mers of the batch that are wanted, and empties it.  Returns 0 or -1. */
ALWAYS_INLINE int
hand_over(struct reading *reading)
{
	const uint64_t least = reading->least, range = reading->most - least;
	uint64_t *batch = reading->batch;
	size_t count = reading->count, kept = 0;

	reading->count = 0;
	if (range < UINT64_MAX) {
#pragma GCC unroll 4
		for (size_t i = 0; i < count; i++) {
			const uint64_t kmer = batch[i];

			batch[kept] = kmer;
			kept += kmer - least <= range;
		}
		count = kept;
	}
	if (reading->plan->shard.count > 1) {
		kept = 0;
		for (size_t i = 0; i < count; i++)
			if (counter_in_shard(reading->plan, batch[i]))
				batch[kept++] = batch[i];
		count = kept;
	}
	return count ? reading->function(reading->context, batch, count, reading->sample) : 0;
}

/* Hands over the k-mers of the `size` bytes of `stretches`.  Returns 0 or -1. */
ALWAYS_INLINE int
read_stretches_body(struct reading *reading, const uint64_t *stretches, size_t size)
{
	const struct counter_plan plan = *reading->plan;

	for (size_t at = 0; at < size / sizeof(uint64_t); at += 2 + (size_t)plan.by_sample) {
		const uint64_t sample = plan.by_sample ? stretches[at + 2] : 0;

		if ((reading->count >= BATCH || sample != reading->sample) && hand_over(reading))
			return -1;
		reading->sample = sample;
		reading->count +=
		    spell_stretch(&plan, stretches + at, reading->batch + reading->count);
	}
	return hand_over(reading);
}

WITH_AVX2_CLONE(int, read_stretches, read_stretches_body,
    (struct reading * reading, const uint64_t *stretches, size_t size), (reading, stretches, size))

/* Hands over the k-mers in the bytes from `start` to `end` of the file.  Returns 0 or -1. */
static int
read_file(const struct kmer_store *store, struct reading *reading, uint64_t start, uint64_t end)
{
	struct temp_cursor cursor = {
	    &store->file, start, end, .chunk = READ_STRETCHES * store->stretch_size};
	bool failed = false;

	for (; !failed && !temp_cursor_ended(&cursor); cursor.used = cursor.window.size) {
		const void *stretches = temp_cursor_peek(&cursor, store->stretch_size);

		failed = !stretches || read_stretches(reading, stretches, cursor.window.size);
	}
	temp_cursor_free(&cursor);
	return failed ? -1 : 0;
}

/* Returns the offset at which `part` starts, among `size` bytes of stretches. */
static uint64_t
part_start(const struct kmer_store *store, uint64_t size, unsigned part)
{
	return size / store->stretch_size * part / store->plan.threads * store->stretch_size;
}

/* A part is an equal share of the file, and of what each thread has kept. */
int
kmer_store_read(const struct kmer_store *store, unsigned part, uint64_t least, uint64_t most,
    kmers_function *function, void *context)
{
	const uint64_t size = temp_size(&store->file);
	struct reading reading = {&store->plan, least, most, function, .context = context};

	for (const struct thread_stretches *own = store->threads;
	     own < store->threads + store->plan.threads; own++) {
		const uint64_t start = part_start(store, own->size, part),
			       end = part_start(store, own->size, part + 1);

		if (start < end &&
		    read_stretches(&reading,
			(const uint64_t *)own->kept.data + start / sizeof(uint64_t), end - start))
			return -1;
	}
	return read_file(
	    store, &reading, part_start(store, size, part), part_start(store, size, part + 1));
}
