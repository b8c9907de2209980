/* A set of k-mers: its memory, its closing, and its minimal absent words. */
#include "engine/kmer/kmer.h"

static uint64_t
level_cells(unsigned bits, unsigned depth)
{
	uint64_t cells = 0;

	for (unsigned length = 0; length <= depth; length++)
		cells += kmer_cells(bits, length);
	return divide_up(cells, 16) * 16;
}

static unsigned
copy_count(unsigned bits, unsigned depth, unsigned threads)
{
	return bits * depth <= KMER_COPIED_BITS ? (unsigned)min_u64(threads, KMER_THREADS_MAX) : 1;
}

uint64_t
kmer_set_memory(unsigned bits, unsigned depth, unsigned threads)
{
	return level_cells(bits, depth) * copy_count(bits, depth, threads) * sizeof(uint64_t);
}

int
kmer_set_init(struct kmer_set *set, unsigned bits, unsigned depth, unsigned threads)
{
	*set = (struct kmer_set){.bits = bits,
	    .depth = depth,
	    .threads = threads,
	    .copies = copy_count(bits, depth, threads),
	    .cells = level_cells(bits, depth)};
	if (pages_reserve(&set->pages, set->cells * set->copies, sizeof(uint64_t), PAGES_DENSE))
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
}

/* A field is the 2^bits words that share a prefix.  Returns a bit for each that `cell` has. */
static uint64_t
gather_fields(uint64_t cell, unsigned bits)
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

/* Returns a cell in which each of the lowest bits of `x` fills a field. */
static uint64_t
spread_fields(uint64_t x, unsigned bits)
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
	for (unsigned field = 0; field < 64U >> bits; field++)
		cell |= (x >> field & 1) * low_bits(1U << bits) << (field << bits);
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
			shorter[prefix / 64] |= gather_fields(level[cell], set->bits)
			    << prefix % 64;
	}
}

int
kmer_set_close(struct kmer_set *set, bool both_strands)
{
	uint64_t *cells = set->pages.data;

	for (const uint64_t *copy = cells + set->cells; set->copies > 1; set->copies--)
		for (uint64_t cell = 0; cell < set->cells; cell++)
			cells[cell] |= *copy++;
	for (unsigned length = set->depth; length > 0; length--) {
		add_prefixes(set, length);
		if (both_strands &&
		    add_reverse_complements(set->levels[length], length, set->threads))
			return -1;
	}
	return 0;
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
	return spread_fields(shorter[prefix / 64] >> prefix % 64, set->bits) & suffix_occurs &
	    ~set->levels[length][cell];
}
