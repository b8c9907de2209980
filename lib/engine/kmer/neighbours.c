/*
 * A word is within one mismatch of the set if, for some place, the set has a word that differs from
 * it there alone.  The bits of that letter choose cells, or bits within a cell, or some of each.
 */
#include "engine/kmer/kmer.h"

#include "base/tasks.h"

enum { CELL_BITS = 6, TASK_CELLS = 1 << 12 };

struct widening {
	const uint64_t *from;
	uint64_t *to;
	uint64_t cells;
	unsigned bits, length, letters;
};

/* Makes the bits of a cell equal that differ only in one bit of their index. */
ALWAYS_INLINE uint64_t
join_halves(uint64_t cell, unsigned bit)
{
	const unsigned distance = 1U << bit;
	const uint64_t lower = UINT64_MAX / ((UINT64_C(1) << distance) + 1);

	return cell | (cell & lower) << distance | (cell >> distance & lower);
}

/* Clears the indexes that hold a code which is no letter. */
static uint64_t
real_words(const struct widening *widening, uint64_t cell, uint64_t words)
{
	for (unsigned low = widening->length * widening->bits; words && low > 0;) {
		low -= widening->bits;
		if (low >= CELL_BITS) {
			if ((cell >> (low - CELL_BITS) & low_bits(widening->bits)) >=
			    widening->letters)
				return 0;
			continue;
		}
		for (uint64_t rest = words; rest; rest &= rest - 1)
			if (((cell * 64 + trailing_zeros(rest)) >> low &
				low_bits(widening->bits)) >= widening->letters)
				words &= ~(rest & -rest);
	}
	return words;
}

static int
widen_cells(void *context, size_t task, unsigned thread)
{
	const struct widening *widening = context;
	const uint64_t first = (uint64_t)task * TASK_CELLS,
		       end = min_u64(first + TASK_CELLS, widening->cells);
	const unsigned bits = widening->bits;

	(void)thread;
	memset(widening->to + first, 0, (end - first) * sizeof(uint64_t));
	for (unsigned low = 0; low < widening->length * bits; low += bits) {
		const uint64_t choosing = low_bits(bits) << low >> CELL_BITS;
		const uint64_t step = choosing ? choosing & -choosing : 1;

		for (uint64_t cell = first; cell < end; cell++) {
			uint64_t near = 0;

			for (uint64_t other = 0; other <= choosing; other += step)
				near |= widening->from[cell ^ other];
			for (unsigned bit = low; bit < min_u64(low + bits, CELL_BITS); bit++)
				near = join_halves(near, bit);
			widening->to[cell] |= near;
		}
	}
	for (uint64_t cell = first; widening->letters < 1U << bits && cell < end; cell++)
		widening->to[cell] = real_words(widening, cell, widening->to[cell]);
	return 0;
}

int
kmer_set_add_neighbours(
    struct kmer_set *set, unsigned length, unsigned letters, unsigned mismatches)
{
	const uint64_t cells = kmer_cells(set->bits, length);
	struct pages copy = {0};
	bool failed = mismatches && pages_reserve(&copy, cells, sizeof(uint64_t), PAGES_DENSE);

	for (unsigned round = 0; !failed && round < min_u64(mismatches, length); round++) {
		struct widening widening = {
		    memcpy(copy.data, set->levels[length], cells * sizeof(uint64_t)),
		    set->levels[length], cells, set->bits, length, letters};

		failed =
		    tasks_run(set->threads, divide_up(cells, TASK_CELLS), widen_cells, &widening);
	}
	pages_free(&copy);
	return failed ? -1 : 0;
}
