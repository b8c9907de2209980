/* The vector operations of bitonic_body.h, for AVX2. */
#include "algo/bitonic.h"

#include "base/bits.h"

#ifdef HAVE_X86_VECTORS
#include <immintrin.h>

#define TARGET TARGET_AVX2
#define KERNEL ALWAYS_INLINE TARGET

/*
 * AVX2 compares only signed numbers, so ours have their top bit flipped while they are in vectors.
 */
typedef __m256i vector;
enum { LANES = 4 };

/* Of numbers `first` to `first` + 3, those below `count`. */
KERNEL vector
present(size_t count, size_t first)
{
	return _mm256_cmpgt_epi64(_mm256_set1_epi64x((long long)count),
	    _mm256_add_epi64(_mm256_set1_epi64x((long long)first), _mm256_set_epi64x(3, 2, 1, 0)));
}

KERNEL vector
load_part(const uint64_t *from, size_t count, size_t first)
{
	if (__builtin_constant_p(count) && count == LANES)
		return _mm256_xor_si256(
		    _mm256_loadu_si256((const void *)from), _mm256_set1_epi64x(INT64_MIN));
	vector lanes = present(count, first);

	return _mm256_xor_si256(
	    _mm256_xor_si256(_mm256_maskload_epi64((const long long *)from, lanes), lanes),
	    _mm256_set1_epi64x(INT64_MAX));
}

KERNEL void
store_part(uint64_t *to, size_t count, size_t first, vector v)
{
	v = _mm256_xor_si256(v, _mm256_set1_epi64x(INT64_MIN));
	if (__builtin_constant_p(count) && count == LANES)
		_mm256_storeu_si256((void *)to, v);
	else
		_mm256_maskstore_epi64((long long *)to, present(count, first), v);
}

KERNEL vector
choose(vector a, vector b, vector take_b)
{
	return _mm256_castpd_si256(_mm256_blendv_pd(
	    _mm256_castsi256_pd(a), _mm256_castsi256_pd(b), _mm256_castsi256_pd(take_b)));
}

/* Each lane meets its partner in `other`; the lanes whose number has `bit` keep the greater. */
KERNEL vector
exchange(vector ours, vector other, unsigned bit)
{
	const vector upper =
	    bit == 1 ? _mm256_set_epi64x(-1, 0, -1, 0) : _mm256_set_epi64x(-1, -1, 0, 0);

	return choose(ours, other, _mm256_xor_si256(_mm256_cmpgt_epi64(ours, other), upper));
}

/* Lane i takes lane i XOR `bits`. */
KERNEL vector
partners(vector v, unsigned bits)
{
	if (bits == 1)
		return _mm256_shuffle_epi32(v, 0x4e);
	return bits == 2 ? _mm256_permute4x64_epi64(v, 0x4e) : _mm256_permute4x64_epi64(v, 0x1b);
}

/* The two give their lanes in turns. */
KERNEL void
interleave(vector *first, vector *second)
{
	const vector even = _mm256_unpacklo_epi64(*first, *second),
		     odd = _mm256_unpackhi_epi64(*first, *second);

	*first = _mm256_permute2x128_si256(even, odd, 0x20);
	*second = _mm256_permute2x128_si256(even, odd, 0x31);
}

KERNEL void
order_vectors(vector *low, vector *high)
{
	vector swapped = _mm256_cmpgt_epi64(*low, *high), least = choose(*low, *high, swapped);

	*high = choose(*high, *low, swapped);
	*low = least;
}

#include "algo/bitonic_body.h"

TARGET_AVX2 void
bitonic_sort_avx2(const uint64_t *from, uint64_t *to, size_t count)
{
	bitonic_sort(from, to, count);
}
#endif
