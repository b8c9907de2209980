/*
 * The words with the same middle, between five letters at each end, are a square matrix of bits.
 * Their reverse complements are its transpose, with the rows in another order.  So the bitmap is
 * read and written by whole cache lines, however many bits are set.
 */
#include "engine/kmer/kmer.h"

#include "base/tasks.h"

enum { END_LETTERS = 5, SIDE = 1 << 2 * END_LETTERS, ROW_CELLS = SIDE / 64 };

typedef uint64_t row __attribute__((vector_size(SIDE / 8), aligned(16)));

struct level {
	uint64_t *bitmap;
	unsigned middle_length;
};

/* Transposes each square of 64 by 64 bits where it lies. */
static void
transpose_squares(row *rows)
{
	uint64_t mask = UINT32_MAX;

	for (unsigned step = 32; step; step /= 2, mask ^= mask << step)
		for (unsigned block = 0; block < 64; block += 2 * step)
			for (unsigned i = block; i < block + step; i++) {
				row differ = (rows[i] >> step ^ rows[i + step]) & mask;

				rows[i] ^= differ << step;
				rows[i + step] ^= differ;
			}
}

static uint64_t *
row_of(const struct level *level, uint64_t middle, unsigned number)
{
	uint64_t head = kmer_reverse_complement(number, END_LETTERS);

	return level->bitmap + (head << 2 * level->middle_length | middle) * ROW_CELLS;
}

static void
reflect(const struct level *level, uint64_t from, uint64_t to)
{
	row rows[SIDE];

	for (unsigned i = 0; i < SIDE; i++)
		memcpy(&rows[i], row_of(level, from, i), sizeof(*rows));
	for (unsigned i = 0; i < SIDE; i += 64)
		transpose_squares(rows + i);
	for (unsigned i = 0; i < SIDE; i++) {
		uint64_t *cells = row_of(level, to, i);

		__builtin_prefetch(row_of(level, to, (i + 8) % SIDE), 1);
		for (unsigned cell = 0; cell < ROW_CELLS; cell++)
			cells[cell] |= rows[64 * cell + i % 64][i / 64];
	}
}

static int
reflect_pair(void *context, size_t middle, unsigned thread)
{
	const struct level *level = context;
	uint64_t opposite =
	    level->middle_length ? kmer_reverse_complement(middle, level->middle_length) : 0;

	(void)thread;
	if (middle <= opposite)
		reflect(level, middle, opposite);
	if (middle < opposite)
		reflect(level, opposite, middle);
	return 0;
}

int
add_reverse_complements(uint64_t *bitmap, unsigned length, unsigned threads)
{
	if (length >= 2 * END_LETTERS) {
		struct level level = {bitmap, length - 2 * END_LETTERS};

		return tasks_run(
		    threads, (size_t)1 << 2 * level.middle_length, reflect_pair, &level);
	}
	for (uint64_t cell = 0; cell < kmer_cells(2, length); cell++)
		for (uint64_t rest = bitmap[cell]; rest; rest &= rest - 1)
			bit_set(bitmap,
			    kmer_reverse_complement(cell * 64 + trailing_zeros(rest), length));
	return 0;
}
