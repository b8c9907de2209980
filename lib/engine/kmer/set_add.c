/*
 * Filling a set.  Only the longest word at each position is added; closing adds its prefixes.
 *
 * No two threads write the same memory, which would be slower than one thread alone.  They share
 * out the text if the set is small enough for a copy each, and otherwise the set.
 */
#include "engine/kmer/kmer.h"

#include "base/tasks.h"
#include "seq/slices.h"

/* The lowest bits of an index choose a bit in a cache line, and the next ones its owner. */
enum { LINE_BITS = 10, QUEUE_WORDS = 1024, PREFETCH_DISTANCE = 32 };

static int
add_to_copy(void *context, const struct slice *slice)
{
	const struct kmer_set *set = context;
	const unsigned bits = set->bits, depth = set->depth;
	const uint64_t whole = slice_starts_end(slice, depth), copy = slice->thread * set->cells;
	const uint8_t *letters = slice->text->letters;
	uint64_t *deepest = set->levels[depth] + copy;

	for (uint64_t bit = slice->start * bits; bit < whole * bits; bit += bits)
		bit_set(deepest, kmer_index(packed_window(letters, bit), bits, depth));
	for (uint64_t position = whole; position < slice->end; position++) {
		unsigned length = (unsigned)(slice->limit - position);

		bit_set(set->levels[length] + copy, kmer_at(slice->text, position, length));
	}
	return 0;
}

struct addition {
	struct kmer_set *set;
	struct pieces pieces;
	uint64_t owners; /* a power of two */
};

/* One owner's words of full depth wait here, so that their cells can be fetched ahead. */
struct owner {
	struct kmer_set *set;
	uint64_t mask, number;
	size_t count;
	uint32_t queue[QUEUE_WORDS + PREFETCH_DISTANCE];
};

static void
empty_queue(struct owner *owner)
{
	uint64_t *deepest = owner->set->levels[owner->set->depth];

	for (size_t i = 0, count = owner->count; i < count; i++) {
		__builtin_prefetch(deepest + owner->queue[i + PREFETCH_DISTANCE] / 64, 1);
		bit_set(deepest, owner->queue[i]);
	}
	owner->count = 0;
}

static int
add_own_words(void *context, const struct slice *slice)
{
	struct owner *owner = context;
	const unsigned bits = owner->set->bits, depth = owner->set->depth;
	const uint64_t whole = slice_starts_end(slice, depth), mask = owner->mask,
		       number = owner->number;
	const uint8_t *letters = slice->text->letters;

	for (uint64_t start = slice->start, end; start < whole; start = end) {
		size_t count = owner->count;

		end = min_u64(whole, start + QUEUE_WORDS - count);
		for (uint64_t bit = start * bits; bit < end * bits; bit += bits) {
			uint64_t index = kmer_index(packed_window(letters, bit), bits, depth);

			owner->queue[count] = (uint32_t)index;
			count += (index & mask) == number;
		}
		if ((owner->count = count) > QUEUE_WORDS / 4 * 3)
			empty_queue(owner);
	}
	for (uint64_t position = whole; position < slice->end; position++) {
		unsigned length = (unsigned)(slice->limit - position);
		uint64_t index = kmer_at(slice->text, position, length);

		if ((index & mask) == number)
			bit_set(owner->set->levels[length], index);
	}
	return 0;
}

static int
add_share(void *context, size_t task, unsigned thread)
{
	const struct addition *addition = context;
	struct owner owner = {.set = addition->set,
	    .mask = (addition->owners - 1) << LINE_BITS,
	    .number = task << LINE_BITS};

	for (size_t piece = 0; piece < addition->pieces.count; piece++)
		if (pieces_visit(&addition->pieces, piece, thread, add_own_words, &owner))
			return -1;
	empty_queue(&owner);
	return 0;
}

int
kmer_set_add(struct kmer_set *set, const struct text *text, uint64_t start, uint64_t end)
{
	struct addition addition = {set, pieces_of(text, start, end, set->depth, set->copies),
	    UINT64_C(1) << bit_width(min_u64(set->threads, KMER_THREADS_MAX) / 2)};

	if (set->bits * set->depth <= KMER_COPIED_BITS)
		return pieces_run(&addition.pieces, set->copies, add_to_copy, set);
	return tasks_run(set->threads, addition.owners, add_share, &addition);
}

static int
add_batch(void *set, struct batch *batch)
{
	return kmer_set_add(set, batch->text, batch->start, batch->end);
}

int
kmer_set_read(struct kmer_set *set, struct batches *batches, unsigned depth)
{
	verbose("using a bitmap of the words of up to %u letters", depth);
	batches->reach = depth;
	if (kmer_set_init(set, batches->text.bits, depth, batches->threads) ||
	    batches_run(batches, add_batch, set))
		return -1;
	return kmer_set_close(set, batches->text.both_strands);
}
