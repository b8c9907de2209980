/*
 * Induced sorting (SA-IS), after Nong, Zhang and
 * Chan.  A suffix is of type S if it is less than the next one, and else of type L.  An LMS suffix
 * is of type S, after one of type L.  The order of the LMS suffixes induces all the rest, and is
 * that of the suffixes of a string half as long.
 */
#include "algo/suffix_array.h"

#include <stdlib.h>
#include <string.h>

#include "base/bits.h"
#include "base/memory.h"

#define EMPTY UINT32_MAX

enum { LOOK_AHEAD = 32 };

struct sais {
	const uint32_t *symbols;
	uint32_t size, alphabet_size;
	uint32_t *suffixes;
	uint32_t *bucket_starts; /* and the end of the last */
	uint32_t *cursors;
	uint64_t *is_lms; /* a bit for each position */
	uint32_t lms_count;
};

static void
survey(struct sais *sais)
{
	const uint32_t *symbols = sais->symbols;
	uint64_t s_type = 0;

	for (uint32_t i = 0; i < sais->size; i++)
		sais->bucket_starts[symbols[i] + 1]++;
	for (uint32_t symbol = 0; symbol < sais->alphabet_size; symbol++)
		sais->bucket_starts[symbol + 1] += sais->bucket_starts[symbol];
	for (uint32_t i = sais->size - 1; i > 0; i--) {
		uint64_t s_before = symbols[i - 1] < symbols[i] + s_type;
		uint64_t lms = s_type & ~s_before;

		sais->is_lms[i / 64] |= lms << i % 64;
		sais->lms_count += (uint32_t)lms;
		s_type = s_before;
	}
}

/* The first LMS position after a position, or the size. */
static inline uint32_t
next_lms(const struct sais *sais, uint32_t position)
{
	size_t word = position / 64;
	uint64_t bits = sais->is_lms[word] & ~UINT64_C(1) << position % 64;

	while (!bits) {
		if (++word > sais->size / 64)
			return sais->size;
		bits = sais->is_lms[word];
	}
	return (uint32_t)(word * 64 + trailing_zeros(bits));
}

static void
point_at_buckets(struct sais *sais, bool ends)
{
	memcpy(sais->cursors, sais->bucket_starts + ends,
	    sais->alphabet_size * sizeof(*sais->cursors));
}

/* Unless it is inlined first, gcc deletes a call that does nothing but prefetch. */
ALWAYS_INLINE void
prefetch_symbol(const struct sais *sais, uint32_t rank)
{
	if (rank < sais->size && sais->suffixes[rank] != EMPTY)
		__builtin_prefetch(sais->symbols + sais->suffixes[rank]);
}

/* From LMS suffixes at the ends of their buckets, places those of type L and then of type S. */
static void
induce(struct sais *sais)
{
	const uint32_t *symbols = sais->symbols;
	uint32_t *suffixes = sais->suffixes, *cursors = sais->cursors, size = sais->size;

	point_at_buckets(sais, false);
	suffixes[cursors[symbols[size - 1]]++] = size - 1;
	for (uint32_t rank = 0; rank < size; rank++) {
		uint32_t at = suffixes[rank];

		prefetch_symbol(sais, rank + LOOK_AHEAD);
		if (at != EMPTY && at > 0 && symbols[at - 1] >= symbols[at])
			suffixes[cursors[symbols[at - 1]]++] = at - 1;
	}
	point_at_buckets(sais, true);
	for (uint32_t rank = size; rank--;) {
		uint32_t at = suffixes[rank];

		prefetch_symbol(sais, rank - LOOK_AHEAD);
		/* The type S suffixes of a bucket are those that this pass has placed. */
		if (at > 0 && symbols[at - 1] < symbols[at] + (rank >= cursors[symbols[at]]))
			suffixes[--cursors[symbols[at - 1]]] = at - 1;
	}
}

static void
clear_from(struct sais *sais, uint32_t rank)
{
	memset(sais->suffixes + rank, 0xff, (size_t)(sais->size - rank) * sizeof(uint32_t));
}

/* Leaves the LMS suffixes at the front, sorted by their symbols up to the next LMS position. */
static void
sort_lms_substrings(struct sais *sais)
{
	uint32_t *suffixes = sais->suffixes;

	clear_from(sais, 0);
	point_at_buckets(sais, true);
	for (uint32_t at = 0; (at = next_lms(sais, at)) < sais->size;)
		suffixes[--sais->cursors[sais->symbols[at]]] = at;
	induce(sais);
	for (uint32_t rank = 0, kept = 0; rank < sais->size; rank++) {
		suffixes[kept] = suffixes[rank];
		kept += bit_get(sais->is_lms, suffixes[rank]);
	}
}

/*
 * Numbers the distinct stretches from one LMS position to the next, and leaves their numbers at the
 * back, in the text's order.  Returns how many there are.
 */
static uint32_t
name_lms_substrings(struct sais *sais)
{
	uint32_t *suffixes = sais->suffixes, count = sais->lms_count;
	uint32_t names = 0, previous = 0, previous_length = 0;

	clear_from(sais, count);
	for (uint32_t rank = 0; rank < count; rank++) {
		uint32_t at = suffixes[rank], end = next_lms(sais, at);
		/* The last stretch, which reaches the end, equals no other. */
		uint32_t length = end < sais->size ? end - at + 1 : 0;

		prefetch_symbol(sais, rank + LOOK_AHEAD);
		names += length == 0 || length != previous_length ||
		    memcmp(sais->symbols + at, sais->symbols + previous,
			length * sizeof(uint32_t)) != 0;
		suffixes[count + at / 2] = names - 1;
		previous = at;
		previous_length = length;
	}
	for (uint32_t from = sais->size, to = sais->size; from-- > count;) {
		uint32_t name = suffixes[from];

		suffixes[to - 1] = name;
		to -= name != EMPTY;
	}
	return names;
}

/* Leaves the LMS suffixes at the front, sorted as suffixes. */
static int
sort_lms_suffixes(struct sais *sais)
{
	uint32_t *suffixes = sais->suffixes, count = sais->lms_count;
	uint32_t *reduced = suffixes + sais->size - count;

	sort_lms_substrings(sais);
	uint32_t names = name_lms_substrings(sais);

	if (names == count)
		return 0;
	if (suffix_array_of_integers(reduced, count, names, suffixes))
		return -1;
	for (uint32_t i = 0, at = 0; i < count; i++)
		reduced[i] = at = next_lms(sais, at);
	for (uint32_t rank = 0; rank < count; rank++)
		suffixes[rank] = reduced[suffixes[rank]];
	return 0;
}

static int
sort_all(struct sais *sais)
{
	survey(sais);
	if (sort_lms_suffixes(sais))
		return -1;
	clear_from(sais, sais->lms_count);
	point_at_buckets(sais, true);
	for (uint32_t rank = sais->lms_count; rank--;) {
		uint32_t at = sais->suffixes[rank];

		prefetch_symbol(sais, rank - LOOK_AHEAD);
		sais->suffixes[rank] = EMPTY;
		sais->suffixes[--sais->cursors[sais->symbols[at]]] = at;
	}
	induce(sais);
	return 0;
}

int
suffix_array_of_integers(
    const uint32_t *symbols, uint32_t size, uint32_t alphabet_size, uint32_t *suffixes)
{
	struct sais sais = {
	    .symbols = symbols,
	    .size = size,
	    .alphabet_size = alphabet_size,
	    .suffixes = suffixes,
	    .bucket_starts = memory_zeroed((size_t)alphabet_size + 1, sizeof(uint32_t)),
	    .cursors = memory_alloc(alphabet_size, sizeof(uint32_t)),
	    .is_lms = memory_zeroed(size / 64 + 1, sizeof(uint64_t)),
	};
	int result = sais.bucket_starts && sais.cursors && sais.is_lms ? 0 : -1;

	if (result == 0 && size > 0)
		result = sort_all(&sais);
	free(sais.bucket_starts);
	free(sais.cursors);
	free(sais.is_lms);
	return result;
}
