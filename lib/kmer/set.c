#include "kmer/set.h"

#include "kmer/pieces.h"

enum {
	/* Threads that share a bitmap this small would keep taking its lines from each other. */
	PRIVATE_INDEX_BITS = 25,
	PREFETCH_DISTANCE = 48,
	CELL_LETTERS = 3 /* of DNA, that choose a bit within a cell */
};

static uint64_t
copy_cells(unsigned bits, unsigned depth)
{
	return bits * depth <= PRIVATE_INDEX_BITS ? max_u64(kmer_cells(bits, depth), 16) : 0;
}

static uint64_t
level_cells(unsigned bits, unsigned depth)
{
	uint64_t cells = 0;

	for (unsigned length = 0; length <= depth; length++)
		cells += kmer_cells(bits, length);
	return cells;
}

uint64_t
kmer_set_memory(unsigned bits, unsigned depth, unsigned threads)
{
	return (level_cells(bits, depth) + copy_cells(bits, depth) * threads) * sizeof(uint64_t);
}

int
kmer_set_init(struct kmer_set *set, unsigned bits, unsigned depth, unsigned threads)
{
	uint64_t copies = copy_cells(bits, depth) * threads;

	*set = (struct kmer_set){.bits = bits, .depth = depth, .threads = threads};
	if (pages_reserve(&set->pages, level_cells(bits, depth), sizeof(uint64_t), PAGES_DENSE) ||
	    (copies && pages_reserve(&set->copies, copies, sizeof(uint64_t), PAGES_DENSE)))
		return -1;
	uint64_t *next = set->pages.data;

	for (unsigned length = depth + 1; length-- > 0; next += kmer_cells(bits, length))
		set->levels[length] = next;
	return 0;
}

void
kmer_set_free(struct kmer_set *set)
{
	pages_free(&set->pages);
	pages_free(&set->copies);
}

static uint64_t *
thread_copy(const struct kmer_set *set, unsigned thread)
{
	return (uint64_t *)set->copies.data + thread * copy_cells(set->bits, set->depth);
}

ALWAYS_INLINE void
set_shared_bit(uint64_t *bitmap, uint64_t index)
{
	uint64_t *cell = bitmap + index / 64, bit = UINT64_C(1) << index % 64;

	if (!(__atomic_load_n(cell, __ATOMIC_RELAXED) & bit))
		__atomic_fetch_or(cell, bit, __ATOMIC_RELAXED);
}

/* Adds the words of full depth at some positions, none of which is near a break. */
static void
add_deepest(
    struct kmer_set *set, const uint8_t *letters, uint64_t start, uint64_t end, unsigned thread)
{
	const unsigned bits = set->bits, depth = set->depth;

	if (set->copies.data) {
		uint64_t *copy = thread_copy(set, thread);

		for (uint64_t bit = start * bits; bit < end * bits; bit += bits)
			bit_set(copy, kmer_index(packed_window(letters, bit), bits, depth));
		return;
	}
	uint64_t *shared = set->levels[depth];

	for (uint64_t bit = start * bits; bit < end * bits; bit += bits) {
		uint64_t ahead = packed_window(letters, bit + PREFETCH_DISTANCE * bits);

		__builtin_prefetch(shared + kmer_index(ahead, bits, depth) / 64, 1);
		set_shared_bit(shared, kmer_index(packed_window(letters, bit), bits, depth));
	}
}

/* Adds only the longest word at each position; closing the set adds its prefixes. */
static int
add_slice(void *context, const struct slice *slice)
{
	struct kmer_set *set = context;
	uint64_t whole = slice_starts_end(slice, set->depth);

	add_deepest(set, slice->text->letters, slice->start, whole, slice->thread);
	for (uint64_t position = whole; position < slice->end; position++) {
		unsigned length = (unsigned)(slice->limit - position);

		set_shared_bit(set->levels[length],
		    kmer_index(text_window(slice->text, position), set->bits, length));
	}
	return 0;
}

int
kmer_set_add(struct kmer_set *set, const struct text *text, uint64_t start, uint64_t end)
{
	struct pieces pieces = pieces_of(text, start, end, set->depth, set->threads);

	return pieces_run(&pieces, set->threads, add_slice, set);
}

/* A bit for each group of 2^bits bits of a cell, set if the group is not empty. */
static uint64_t
gather_groups(uint64_t cell, unsigned bits)
{
	uint64_t x = 0;

	if (bits == 2) {
		x = cell | cell >> 2;
		x = (x | x >> 1) & UINT64_C(0x1111111111111111);
		x = (x | x >> 3) & UINT64_C(0x0303030303030303);
		x = (x | x >> 6) & UINT64_C(0x000f000f000f000f);
		x = (x | x >> 12) & UINT64_C(0x000000ff000000ff);
		return (x | x >> 24) & 0xffff;
	}
	for (; cell; cell &= cell - 1)
		x |= UINT64_C(1) << (trailing_zeros(cell) >> bits);
	return x;
}

/* The other way: each of the lowest bits of x fills a group. */
static uint64_t
spread_groups(uint64_t x, unsigned bits)
{
	uint64_t cell = 0;

	if (bits == 2) {
		x &= 0xffff;
		x = (x | x << 24) & UINT64_C(0x000000ff000000ff);
		x = (x | x << 12) & UINT64_C(0x000f000f000f000f);
		x = (x | x << 6) & UINT64_C(0x0303030303030303);
		return ((x | x << 3) & UINT64_C(0x1111111111111111)) * 15;
	}
	if (bits >= 6)
		return x & 1 ? UINT64_MAX : 0;
	for (unsigned group = 0; group < 64U >> bits; group++)
		cell |= (x >> group & 1) * low_bits(1U << bits) << (group << bits);
	return cell;
}

static void
add_prefixes(struct kmer_set *set, unsigned length)
{
	const uint64_t *level = set->levels[length], cells = kmer_cells(set->bits, length);
	uint64_t *shorter = set->levels[length - 1];

	for (uint64_t cell = 0; cell < cells; cell++) {
		uint64_t prefix = cell * 64 >> set->bits;

		if (level[cell])
			shorter[prefix / 64] |= gather_groups(level[cell], set->bits)
			    << prefix % 64;
	}
}

/* Bit c of row r and bit r of row c change places. */
static void
transpose(uint64_t rows[64])
{
	uint64_t mask = UINT32_MAX;

#pragma GCC unroll 6
	for (unsigned step = 32; step; step /= 2, mask ^= mask << step)
		for (unsigned block = 0; block < 64; block += 2 * step)
			for (unsigned row = block; row < block + step; row++) {
				uint64_t differ = (rows[row] >> step ^ rows[row + step]) & mask;

				rows[row] ^= differ << step;
				rows[row + step] ^= differ;
			}
}

/*
 * The words with the same middle, less three letters at each end, are a 64 by 64 matrix of bits.
 * Their reverse complements are its transpose, with the rows in another order.
 */
static void
add_reverse_complements(uint64_t *level, unsigned length)
{
	if (length <= 2 * CELL_LETTERS) {
		for (uint64_t index = 0; index >> 2 * length == 0; index++)
			if (bit_get(level, index))
				bit_set(level, kmer_reverse_complement(index, length));
		return;
	}
	const unsigned middle_length = length - 2 * CELL_LETTERS;
	uint64_t rows[64], row_starts[64];

	for (unsigned row = 0; row < 64; row++)
		row_starts[row] = kmer_reverse_complement(row, CELL_LETTERS) << 2 * middle_length;
	for (uint64_t middle = 0; middle >> 2 * middle_length == 0; middle++) {
		uint64_t opposite = kmer_reverse_complement(middle, middle_length);

		for (unsigned row = 0; row < 64; row++)
			rows[row] = level[row_starts[row] + middle];
		transpose(rows);
		for (unsigned row = 0; row < 64; row++)
			level[row_starts[row] + opposite] |= rows[row];
	}
}

void
kmer_set_close(struct kmer_set *set, bool both_strands)
{
	const uint64_t cells = kmer_cells(set->bits, set->depth);

	for (unsigned thread = 0; set->copies.data && thread < set->threads; thread++) {
		const uint64_t *copy = thread_copy(set, thread);

		for (uint64_t cell = 0; cell < cells; cell++)
			set->levels[set->depth][cell] |= copy[cell];
	}
	pages_free(&set->copies);
	for (unsigned length = set->depth; length > 0; length--) {
		add_prefixes(set, length);
		if (both_strands)
			add_reverse_complements(set->levels[length], length);
	}
}

uint64_t
kmer_set_minimal_absent(const struct kmer_set *set, unsigned length, uint64_t cell)
{
	const uint64_t *shorter = set->levels[length - 1];
	uint64_t shorter_size = UINT64_C(1) << set->bits * (length - 1);
	uint64_t prefix = cell * 64 >> set->bits;
	uint64_t suffix_occurs = shorter[(cell * 64 & (shorter_size - 1)) / 64];

	for (; shorter_size < 64; shorter_size *= 2)
		suffix_occurs |= suffix_occurs << shorter_size;
	return spread_groups(shorter[prefix / 64] >> prefix % 64, set->bits) & suffix_occurs &
	    ~set->levels[length][cell];
}
