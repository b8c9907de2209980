#include "algo/lcp.h"

#include <divsufsort.h>

#include "base/tasks.h"
#include "engine/cdawg/arrays.h"

/* Each piece compares its first suffix from the start, so there are few. */
enum { PIECES = 16, LEAST_FOR_THREADS = 1 << 16 };

struct suffixes {
	const uint8_t *symbols;
	uint32_t size;
	const uint32_t *order;
	uint32_t *common;
};

static uint32_t
piece_start(const struct suffixes *suffixes, size_t piece)
{
	return (uint32_t)(suffixes->size * piece / PIECES);
}

static int
note_predecessors(void *context, size_t piece, unsigned thread)
{
	const struct suffixes *suffixes = context;
	const uint32_t *order = suffixes->order;
	uint32_t end = piece_start(suffixes, piece + 1);

	(void)thread;
	for (uint32_t i = piece_start(suffixes, piece); i < end; i++) {
		if (i + PREFETCH_DISTANCE < end)
			__builtin_prefetch(&suffixes->common[order[i + PREFETCH_DISTANCE]], 1);
		suffixes->common[order[i]] = order[i ? i - 1 : 0];
	}
	return 0;
}

static inline uint32_t
common_symbols(const uint8_t *a, const uint8_t *b)
{
	const uint64_t ones = UINT64_MAX / 255;

	for (uint32_t done = 0;; done += 8) {
		uint64_t word = load_le64(a + done);
		uint64_t stops = (word ^ load_le64(b + done)) | ((word - ones) & ~word & ones << 7);

		if (stops)
			return done + trailing_zeros(stops) / 8;
	}
}

/* A suffix shares at most one symbol fewer with its predecessor than the one to its left does. */
static int
compare_predecessors(void *context, size_t piece, unsigned thread)
{
	const struct suffixes *suffixes = context;
	const uint8_t *symbols = suffixes->symbols;
	uint32_t *common = suffixes->common, end = piece_start(suffixes, piece + 1), length = 0;

	(void)thread;
	for (uint32_t p = piece_start(suffixes, piece); p < end; p++) {
		if (p + PREFETCH_DISTANCE < end)
			__builtin_prefetch(symbols + common[p + PREFETCH_DISTANCE]);
		length += common_symbols(symbols + p + length, symbols + common[p] + length);
		common[p] = length;
		length -= length > 0;
	}
	return 0;
}

int
sort_suffixes(
    const uint8_t *symbols, uint32_t size, unsigned threads, uint32_t *order, uint32_t *common)
{
	struct suffixes suffixes = {symbols, size, order, common};

	if (size < LEAST_FOR_THREADS)
		threads = 1;
	if (divsufsort(symbols, (saidx_t *)order, (saidx_t)size))
		return memory_exhausted();
	if (tasks_run(threads, PIECES, note_predecessors, &suffixes))
		return -1;
	return tasks_run(threads, PIECES, compare_predecessors, &suffixes);
}
