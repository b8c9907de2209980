/* Sorts numbers by radix passes from the top, and small parts by a network or by insertion. */
#include "algo/number_sort.h"

#include <stdlib.h>

#include "algo/bitonic.h"
#include "base/bits.h"

enum { DIGIT_BITS_MAX = 13, INSERTION_MAX = 24 };

/* More numbers than this outgrow the cache, and are dealt to fewer places. */
enum { CACHED_NUMBERS = 50000, UNCACHED_DIGIT_BITS = 10 };

/*
 * Small parts are mostly clumps, off which a digit splits little, so a network takes this many
 * blocks.
 */
enum { BITONIC_BLOCKS = 16 };

static void sort_part(uint64_t *from, uint64_t *other, uint64_t *to, size_t count);

/* The numbers that a network sorts within its registers, a block; 0 where there is none. */
ALWAYS_INLINE uint32_t
bitonic_size(void)
{
	enum vector_level level = machine_vector_level();

	return BITONIC_VECTORS * (level == VECTOR_AVX512 ? 8 : level == VECTOR_AVX2 ? 4 : 0);
}

static void
insertion_sort(const uint64_t *from, uint64_t *to, size_t count)
{
	for (size_t i = 0; i < count; i++) {
		uint64_t number = from[i];
		size_t at = i;

		for (; at && to[at - 1] > number; at--)
			to[at] = to[at - 1];
		to[at] = number;
	}
}

/* Where the numbers start to differ, judged by a few when that is the top bit. */
ALWAYS_INLINE unsigned
differing_bits(const uint64_t *numbers, size_t count)
{
	uint64_t differ = 0;

	for (size_t i = 1; i < 8; i++)
		differ |= numbers[i * (count / 8)] ^ numbers[0];
	if (differ >> 63)
		return 64;
	for (size_t i = 1; i < count; i++)
		differ |= numbers[i] ^ numbers[0];
	return bit_width(differ);
}

/* Deals the numbers into `other` by a digit, and leaves in `ends` where each digit's part ends. */
ALWAYS_INLINE size_t
deal_body(const uint64_t *from, uint64_t *other, size_t count, unsigned shift, size_t mask,
    uint32_t *ends)
{
	uint32_t sum = 0;

	memset(ends, 0, (mask + 1) * sizeof(*ends));
#pragma GCC unroll 4
	for (size_t i = 0; i < count; i++)
		ends[from[i] >> shift & mask]++;
#pragma GCC unroll 8
	for (size_t digit = 0; digit <= mask; digit++) {
		const uint32_t size = ends[digit];

		ends[digit] = sum;
		sum += size;
	}
#pragma GCC unroll 4
	for (size_t i = 0; i < count; i++)
		other[ends[from[i] >> shift & mask]++] = from[i];
	return count;
}

WITH_AVX2_CLONE(size_t, deal, deal_body,
    (const uint64_t *from, uint64_t *other, size_t count, unsigned shift, size_t mask,
	uint32_t *ends),
    (from, other, count, shift, mask, ends))

/* Dealing keeps the order of a part, so near copies leave many that are sorted already. */
ALWAYS_INLINE bool
is_ascending(const uint64_t *numbers, size_t count)
{
	size_t i = 1;

	while (i < count && numbers[i - 1] <= numbers[i])
		i++;
	return i == count;
}

/*
 * Deals by the highest differing digit, and then sorts batches: a run of small parts, or a large
 * one.
 */
static __attribute__((noinline)) void
sort_large_part(uint64_t *from, uint64_t *other, uint64_t *to, size_t count)
{
	if (is_ascending(from, count)) {
		memmove(to, from, count * sizeof(*to));
		return;
	}
	const size_t batch = bitonic_size() ? bitonic_size() / 2 : INSERTION_MAX;
	const unsigned width = differing_bits(from, count);
	const unsigned bits =
	    (unsigned)min_u64(min_u64(bit_width(count) - (bitonic_size() ? 2 : 0),
				  count > CACHED_NUMBERS ? UNCACHED_DIGIT_BITS : DIGIT_BITS_MAX),
		width);
	const size_t mask = low_bits(bits);
	uint32_t starts[(1 << DIGIT_BITS_MAX) + 1];

	starts[0] = 0;
	deal(from, other, count, width - bits, mask, starts + 1);
	for (size_t start = 0, end; start < count; start = end) {
		const uint32_t *part =
		    starts + (other[min_u64(start + batch, count - 1)] >> (width - bits) & mask);

		end = count - start <= batch ? count : part[0] > start ? part[0] : part[1];
		sort_part(other + start, from + start, to + start, end - start);
	}
}

/* Sorts the numbers of `from` into `to`, which is `from` or `other`. */
static void
sort_part(uint64_t *from, uint64_t *other, uint64_t *to, size_t count)
{
#ifdef HAVE_X86_VECTORS
	if (count && count <= BITONIC_BLOCKS * bitonic_size()) {
		(machine_vector_level() == VECTOR_AVX512 ? bitonic_sort_avx512 : bitonic_sort_avx2)(
		    from, to, count);
		return;
	}
#endif
	if (count <= INSERTION_MAX)
		insertion_sort(from, to, count);
	else
		sort_large_part(from, other, to, count);
}

static int
compare_numbers(const void *a, const void *b)
{
	return compare_tuples(a, b, 1);
}

void
sort_numbers(uint64_t *numbers, uint64_t *spare, size_t count)
{
	/* The radix passes count in 32 bits, which keeps their tables in the cache. */
	if (count <= UINT32_MAX)
		sort_part(numbers, spare, numbers, count);
	else
		qsort(numbers, count, sizeof(*numbers), compare_numbers);
}
