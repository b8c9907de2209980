/* Compares one word with many, four at a time where the processor allows. */
#include "near/distance.h"

#include "base/machine.h"

#ifdef HAVE_X86_VECTORS
#include <immintrin.h>
#endif

struct packing
packing_of(unsigned bits)
{
	struct packing packing = {bits, .per_number = 64 / bits, .high = high_bits(1)};

	for (unsigned i = 1; i < packing.per_number; i++)
		packing.high |= packing.high >> bits;
	packing.low = packing_mask(&packing, packing.per_number) & ~packing.high;
	return packing;
}

static bool
find_portable(const struct word_columns *columns, size_t count, size_t word, uint64_t mismatches)
{
	for (size_t other = 0; other < count; other++) {
		const uint64_t *numbers = columns->numbers;
		uint64_t distance = 0;

		for (size_t n = 0; n < columns->width && distance <= mismatches;
		     n++, numbers += columns->stride)
			distance +=
			    packing_distance(&columns->packing, numbers[other] ^ numbers[word]);
		if (distance <= mismatches && other != word)
			return true;
	}
	return false;
}

#ifdef HAVE_X86_VECTORS
/* Returns the highest bit of each letter in which the four `numbers` differ from `number`. */
TARGET_AVX2 ALWAYS_INLINE __m256i
differing_letters(const struct packing *packing, const uint64_t *numbers, uint64_t number)
{
	const __m256i low = _mm256_set1_epi64x((int64_t)packing->low),
		      difference = _mm256_loadu_si256((const __m256i *)numbers) ^
	    _mm256_set1_epi64x((int64_t)number);

	return (_mm256_add_epi64(difference & low, low) | difference) &
	    _mm256_set1_epi64x((int64_t)packing->high);
}

/* Returns the number of set bits in each of the four numbers of `bits`. */
TARGET_AVX2 ALWAYS_INLINE __m256i
count_bits(__m256i bits)
{
	const __m256i nibble = _mm256_set1_epi8(15),
		      ones = _mm256_broadcastsi128_si256(
			  _mm_setr_epi8(0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4));

	return _mm256_sad_epu8(_mm256_add_epi8(_mm256_shuffle_epi8(ones, bits & nibble),
				   _mm256_shuffle_epi8(ones, _mm256_srli_epi64(bits, 4) & nibble)),
	    _mm256_setzero_si256());
}

/* Letters have at least two bits, so those of two numbers fit one, and are counted together. */
TARGET_AVX2 ALWAYS_INLINE bool
find_avx2_body(const struct word_columns *columns, size_t width, size_t count, size_t word,
    uint64_t mismatches)
{
	const struct packing packing = columns->packing;
	const size_t stride = columns->stride;

	for (size_t first = 0; first < count; first += 4) {
		const uint64_t *numbers = columns->numbers;
		__m256i excess = _mm256_set1_epi64x(-(int64_t)mismatches - 1);
		unsigned near = 1;

		for (size_t n = 0; n < width && near; n += 2, numbers += 2 * stride) {
			__m256i bits = differing_letters(&packing, numbers + first, numbers[word]);

			if (n + 1 < width)
				bits |= _mm256_srli_epi64(
				    differing_letters(
					&packing, numbers + stride + first, numbers[stride + word]),
				    1);
			excess = _mm256_add_epi64(excess, count_bits(bits));
			near = (unsigned)_mm256_movemask_pd(_mm256_castsi256_pd(excess));
		}
		if (near & ~(1U << min_u64(word - first, 4)) &
		    low_bits((unsigned)min_u64(count - first, 4)))
			return true;
	}
	return false;
}

TARGET_AVX2 static bool
find_avx2(const struct word_columns *columns, size_t count, size_t word, uint64_t mismatches)
{
	return columns->width == 1 ? find_avx2_body(columns, 1, count, word, mismatches)
	    : columns->width == 2
	    ? find_avx2_body(columns, 2, count, word, mismatches)
	    : find_avx2_body(columns, columns->width, count, word, mismatches);
}
#endif

bool
columns_have_near(
    const struct word_columns *columns, size_t count, size_t word, uint64_t mismatches)
{
#ifdef HAVE_X86_VECTORS
	if (machine_vector_level() >= VECTOR_AVX2)
		return find_avx2(columns, count, word, mismatches);
#endif
	return find_portable(columns, count, word, mismatches);
}
