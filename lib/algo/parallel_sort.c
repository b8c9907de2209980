/* Threads deal the numbers into parts by their highest bits, and then sort a part each. */
#include <stdlib.h>
#include <string.h>

#include "algo/number_sort.h"
#include "base/bits.h"
#include "base/memory.h"
#include "base/tasks.h"

enum {
	PART_BITS = 10,
	PARTS = 1 << PART_BITS,
	SLICES_MAX = 64,
	SLICE_LEAST = 1 << 16,
	WRITE_AHEAD = 8
};

struct dealing {
	uint64_t *from, *to;
	size_t count, slices;
	unsigned shift;
	size_t (
	    *next)[PARTS]; /* for each slice of `from`: how many each part gets, and then where */
};

static size_t
slice_start(const struct dealing *dealing, size_t slice)
{
	return dealing->count * slice / dealing->slices;
}

static int
count_slice(void *context, size_t slice, unsigned thread)
{
	const struct dealing dealing = *(const struct dealing *)context;

	(void)thread;
	for (size_t i = slice_start(&dealing, slice), end = slice_start(&dealing, slice + 1);
	     i < end; i++)
		dealing.next[slice][dealing.from[i] >> dealing.shift]++;
	return 0;
}

static int
deal_slice(void *context, size_t slice, unsigned thread)
{
	const struct dealing dealing = *(const struct dealing *)context;

	(void)thread;
	for (size_t i = slice_start(&dealing, slice), end = slice_start(&dealing, slice + 1);
	     i < end; i++) {
		uint64_t *place =
		    dealing.to + dealing.next[slice][dealing.from[i] >> dealing.shift]++;

		__builtin_prefetch(place + WRITE_AHEAD, 1);
		*place = dealing.from[i];
	}
	return 0;
}

static int
sort_part(void *context, size_t part, unsigned thread)
{
	const struct dealing *dealing = context;
	const size_t *ends = dealing->next[dealing->slices - 1], start = part ? ends[part - 1] : 0;

	(void)thread;
	sort_numbers(dealing->to + start, dealing->from + start, ends[part] - start);
	return 0;
}

int
sort_numbers_apart(uint64_t *from, uint64_t *to, size_t count, unsigned bits, unsigned threads)
{
	struct dealing dealing = {from, to, count, min_u64(count / SLICE_LEAST, SLICES_MAX),
	    .shift = (unsigned)max_u64(bits, PART_BITS) - PART_BITS};

	if (dealing.slices < 2) {
		sort_numbers(memcpy(to, from, count * sizeof(*to)), from, count);
		return 0;
	}
	bool failed = !(dealing.next = memory_zeroed(dealing.slices, sizeof(*dealing.next))) ||
	    tasks_run(threads, dealing.slices, count_slice, &dealing);

	for (size_t part = 0, start = 0; part < PARTS && !failed; part++)
		for (size_t slice = 0; slice < dealing.slices; slice++) {
			start += dealing.next[slice][part];
			dealing.next[slice][part] = start - dealing.next[slice][part];
		}
	failed = failed || tasks_run(threads, dealing.slices, deal_slice, &dealing) ||
	    tasks_run(threads, PARTS, sort_part, &dealing);
	free(dealing.next);
	return failed ? -1 : 0;
}
