/*
 * Induced sorting, after Nong, Zhang and Chan.  A suffix is small if it is less than the next one,
 * and a valley if it is small and the one before it is not.  The valleys' order induces all the
 * rest, and is itself that of the suffixes of a string of at most half the size.
 */
#include "algo/suffix_array.h"

#include <stdlib.h>
#include <string.h>

#include "base/bits.h"
#include "base/memory.h"

#define EMPTY UINT32_MAX

enum { LOOK_AHEAD = 32 };

struct sorter {
	const uint32_t *symbols;
	uint32_t size, alphabet_size;
	uint32_t *suffixes;
	uint32_t *bucket_starts; /* and the end of the last */
	uint32_t *cursors;
	uint64_t *valleys; /* a bit for each position */
	uint32_t valley_count;
};

static void
survey(struct sorter *sorter)
{
	const uint32_t *symbols = sorter->symbols;
	uint64_t small = 0;

	for (uint32_t i = 0; i < sorter->size; i++)
		sorter->bucket_starts[symbols[i] + 1]++;
	for (uint32_t symbol = 0; symbol < sorter->alphabet_size; symbol++)
		sorter->bucket_starts[symbol + 1] += sorter->bucket_starts[symbol];
	for (uint32_t i = sorter->size - 1; i > 0; i--) {
		uint64_t small_before = symbols[i - 1] < symbols[i] + small;
		uint64_t valley = small & ~small_before;

		sorter->valleys[i / 64] |= valley << i % 64;
		sorter->valley_count += (uint32_t)valley;
		small = small_before;
	}
}

/* The first valley after a position, or the size. */
static inline uint32_t
next_valley(const struct sorter *sorter, uint32_t position)
{
	size_t word = position / 64;
	uint64_t bits = sorter->valleys[word] & ~UINT64_C(1) << position % 64;

	while (!bits) {
		if (++word > sorter->size / 64)
			return sorter->size;
		bits = sorter->valleys[word];
	}
	return (uint32_t)(word * 64 + trailing_zeros(bits));
}

static void
point_at_buckets(struct sorter *sorter, bool ends)
{
	memcpy(sorter->cursors, sorter->bucket_starts + ends,
	    sorter->alphabet_size * sizeof(*sorter->cursors));
}

/* Unless it is inlined first, gcc deletes a call that does nothing but prefetch. */
ALWAYS_INLINE void
prefetch_symbol(const struct sorter *sorter, uint32_t rank)
{
	if (rank < sorter->size && sorter->suffixes[rank] != EMPTY)
		__builtin_prefetch(sorter->symbols + sorter->suffixes[rank]);
}

/* From valleys at the ends of their buckets, places the large suffixes and then the small ones. */
static void
induce(struct sorter *sorter)
{
	const uint32_t *symbols = sorter->symbols;
	uint32_t *suffixes = sorter->suffixes, *cursors = sorter->cursors, size = sorter->size;

	point_at_buckets(sorter, false);
	suffixes[cursors[symbols[size - 1]]++] = size - 1;
	for (uint32_t rank = 0; rank < size; rank++) {
		uint32_t at = suffixes[rank];

		prefetch_symbol(sorter, rank + LOOK_AHEAD);
		if (at != EMPTY && at > 0 && symbols[at - 1] >= symbols[at])
			suffixes[cursors[symbols[at - 1]]++] = at - 1;
	}
	point_at_buckets(sorter, true);
	for (uint32_t rank = size; rank--;) {
		uint32_t at = suffixes[rank];

		prefetch_symbol(sorter, rank - LOOK_AHEAD);
		/* The small suffixes of a bucket are those that this pass has placed. */
		if (at > 0 && symbols[at - 1] < symbols[at] + (rank >= cursors[symbols[at]]))
			suffixes[--cursors[symbols[at - 1]]] = at - 1;
	}
}

static void
clear_from(struct sorter *sorter, uint32_t rank)
{
	memset(sorter->suffixes + rank, 0xff, (size_t)(sorter->size - rank) * sizeof(uint32_t));
}

/* Leaves the valleys at the front, sorted by their symbols up to the next valley. */
static void
sort_valleys_roughly(struct sorter *sorter)
{
	uint32_t *suffixes = sorter->suffixes;

	clear_from(sorter, 0);
	point_at_buckets(sorter, true);
	for (uint32_t at = 0; (at = next_valley(sorter, at)) < sorter->size;)
		suffixes[--sorter->cursors[sorter->symbols[at]]] = at;
	induce(sorter);
	for (uint32_t rank = 0, kept = 0; rank < sorter->size; rank++) {
		suffixes[kept] = suffixes[rank];
		kept += bit_get(sorter->valleys, suffixes[rank]);
	}
}

/*
 * Numbers the distinct stretches from one valley to the next, and leaves their numbers at the back,
 * in the text's order.  Returns how many there are.
 */
static uint32_t
name_valleys(struct sorter *sorter)
{
	uint32_t *suffixes = sorter->suffixes, count = sorter->valley_count;
	uint32_t names = 0, previous = 0, previous_length = 0;

	clear_from(sorter, count);
	for (uint32_t rank = 0; rank < count; rank++) {
		uint32_t at = suffixes[rank], end = next_valley(sorter, at);
		/* The last stretch, which reaches the end, equals no other. */
		uint32_t length = end < sorter->size ? end - at + 1 : 0;

		prefetch_symbol(sorter, rank + LOOK_AHEAD);
		names += length == 0 || length != previous_length ||
		    memcmp(sorter->symbols + at, sorter->symbols + previous,
			length * sizeof(uint32_t)) != 0;
		suffixes[count + at / 2] = names - 1;
		previous = at;
		previous_length = length;
	}
	for (uint32_t from = sorter->size, to = sorter->size; from-- > count;) {
		uint32_t name = suffixes[from];

		suffixes[to - 1] = name;
		to -= name != EMPTY;
	}
	return names;
}

/* Leaves the valleys at the front, sorted as suffixes. */
static int
sort_valleys(struct sorter *sorter)
{
	uint32_t *suffixes = sorter->suffixes, count = sorter->valley_count;
	uint32_t *reduced = suffixes + sorter->size - count;

	sort_valleys_roughly(sorter);
	uint32_t names = name_valleys(sorter);

	if (names == count)
		return 0;
	if (suffix_array_build(reduced, count, names, suffixes))
		return -1;
	for (uint32_t i = 0, at = 0; i < count; i++)
		reduced[i] = at = next_valley(sorter, at);
	for (uint32_t rank = 0; rank < count; rank++)
		suffixes[rank] = reduced[suffixes[rank]];
	return 0;
}

static int
sort_all(struct sorter *sorter)
{
	survey(sorter);
	if (sort_valleys(sorter))
		return -1;
	clear_from(sorter, sorter->valley_count);
	point_at_buckets(sorter, true);
	for (uint32_t rank = sorter->valley_count; rank--;) {
		uint32_t at = sorter->suffixes[rank];

		prefetch_symbol(sorter, rank - LOOK_AHEAD);
		sorter->suffixes[rank] = EMPTY;
		sorter->suffixes[--sorter->cursors[sorter->symbols[at]]] = at;
	}
	induce(sorter);
	return 0;
}

int
suffix_array_build(
    const uint32_t *symbols, uint32_t size, uint32_t alphabet_size, uint32_t *suffixes)
{
	struct sorter sorter = {
	    .symbols = symbols,
	    .size = size,
	    .alphabet_size = alphabet_size,
	    .suffixes = suffixes,
	    .bucket_starts = memory_zeroed((size_t)alphabet_size + 1, sizeof(uint32_t)),
	    .cursors = memory_alloc(alphabet_size, sizeof(uint32_t)),
	    .valleys = memory_zeroed(size / 64 + 1, sizeof(uint64_t)),
	};
	int result = sorter.bucket_starts && sorter.cursors && sorter.valleys ? 0 : -1;

	if (result == 0 && size > 0)
		result = sort_all(&sorter);
	free(sorter.bucket_starts);
	free(sorter.cursors);
	free(sorter.valleys);
	return result;
}
