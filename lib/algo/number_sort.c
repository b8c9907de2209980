#include "algo/number_sort.h"

#include <stdbool.h>

#include "algo/bitonic.h"
#include "base/bits.h"

enum { DIGIT_BITS_MAX = 13, INSERTION_MAX = 24 };

static void sort_part(uint64_t *from, uint64_t *other, uint64_t *to, size_t count);

/* The most numbers that a network sorts; 0 where there is none. */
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

/*
 * Deals the numbers into `other` by their highest differing digit.  Writes the ends of the batches
 * to be sorted further: a run of small parts, or one large part.  Returns their number.
 */
ALWAYS_INLINE size_t
deal_body(const uint64_t *from, uint64_t *other, size_t count, uint32_t *ends)
{
	uint32_t next[1 << DIGIT_BITS_MAX],
	    start = 0, sum = 0, batch = bitonic_size() ? bitonic_size() / 2 : INSERTION_MAX;
	unsigned width = differing_bits(from, count);
	unsigned bits = (unsigned)min_u64(
	    min_u64(bit_width(count) - (bitonic_size() ? 2 : 0), DIGIT_BITS_MAX), width);
	unsigned shift = width - bits;
	size_t mask = low_bits(bits), batches = 0;

	if (width == 0)
		return 0;
	memset(next, 0, (mask + 1) * sizeof(*next));
#pragma GCC unroll 4
	for (size_t i = 0; i < count; i++)
		next[from[i] >> shift & mask]++;
	for (size_t digit = 0; digit <= mask; digit++) {
		uint32_t before = sum;

		sum += next[digit];
		next[digit] = before;
		ends[batches] = before;
		batches += sum - start > batch;
		start = sum - start > batch ? before : start;
	}
	ends[batches++] = sum;
#pragma GCC unroll 4
	for (size_t i = 0; i < count; i++)
		other[next[from[i] >> shift & mask]++] = from[i];
	return batches;
}

WITH_AVX2_CLONE(size_t, deal, deal_body,
    (const uint64_t *from, uint64_t *other, size_t count, uint32_t *ends),
    (from, other, count, ends))

static __attribute__((noinline)) void
sort_large_part(uint64_t *from, uint64_t *other, uint64_t *to, size_t count)
{
	uint32_t ends[(1 << DIGIT_BITS_MAX) + 1];
	size_t batches = deal(from, other, count, ends);

	if (batches == 0)
		memmove(to, from, count * sizeof(*to));
	for (size_t i = 0, start = 0; i < batches; start = ends[i++])
		sort_part(other + start, from + start, to + start, ends[i] - start);
}

/* Sorts the numbers of `from` into `to`, which is `from` or `other`. */
static void
sort_part(uint64_t *from, uint64_t *other, uint64_t *to, size_t count)
{
#ifdef HAVE_X86_VECTORS
	if (count && count <= bitonic_size()) {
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

/* Puts first the numbers whose highest differing bit is 0, and counts them. */
static size_t
split_by_bit(uint64_t *numbers, size_t count)
{
	uint64_t bit = UINT64_C(1) << (differing_bits(numbers, count) - 1) % 64;
	size_t zeros = 0;

	for (size_t i = 0; i < count; i++) {
		uint64_t number = numbers[i];

		if (!(number & bit)) {
			numbers[i] = numbers[zeros];
			numbers[zeros++] = number;
		}
	}
	return zeros;
}

void
sort_numbers(uint64_t *numbers, uint64_t *spare, size_t count)
{
	/* The radix passes count in 32 bits, which keeps their tables in the cache. */
	if (count <= UINT32_MAX) {
		sort_part(numbers, spare, numbers, count);
		return;
	}
	size_t zeros = split_by_bit(numbers, count);

	if (zeros && zeros < count) {
		sort_numbers(numbers, spare, zeros);
		sort_numbers(numbers + zeros, spare, count - zeros);
	}
}
