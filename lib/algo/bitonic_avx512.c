/* The vector operations of bitonic_body.h, for AVX-512. */
#include "algo/bitonic.h"

#include "base/bits.h"

#ifdef HAVE_X86_VECTORS
#include <immintrin.h>

#define TARGET TARGET_AVX512
#define KERNEL ALWAYS_INLINE TARGET

typedef __m512i vector;
enum { LANES = 8 };

/* Of numbers `first` to `first` + 7, those below `count`. */
KERNEL __mmask8
present(size_t count, size_t first)
{
	return (__mmask8)(_bzhi_u64(UINT64_MAX, (unsigned)count) >> first);
}

KERNEL vector
load_part(const uint64_t *from, size_t count, size_t first)
{
	return _mm512_mask_loadu_epi64(_mm512_set1_epi64(-1), present(count, first), from);
}

KERNEL void
store_part(uint64_t *to, size_t count, size_t first, vector v)
{
	_mm512_mask_storeu_epi64(to, present(count, first), v);
}

/* Each lane meets its partner in `other`; the lanes whose number has `bit` keep the greater. */
KERNEL vector
exchange(vector ours, vector other, unsigned bit)
{
	const __mmask8 upper = bit == 1 ? 0xaa : bit == 2 ? 0xcc : 0xf0;

	return _mm512_mask_max_epu64(_mm512_min_epu64(ours, other), upper, ours, other);
}

/* Lane i takes lane i XOR `bits`. */
KERNEL vector
partners(vector v, unsigned bits)
{
	if (bits == 1)
		return _mm512_shuffle_epi32(v, _MM_PERM_BADC);
	return _mm512_permutexvar_epi64(_mm512_set_epi64(7, 6, 5, 4, 3, 2, 1, 0) ^ bits, v);
}

/* The two give their lanes in turns. */
KERNEL void
interleave(vector *first, vector *second)
{
	const vector turns = _mm512_set_epi64(11, 3, 10, 2, 9, 1, 8, 0),
		     low = _mm512_permutex2var_epi64(*first, turns, *second);

	*second = _mm512_permutex2var_epi64(*first, turns + LANES / 2, *second);
	*first = low;
}

KERNEL void
order_vectors(vector *low, vector *high)
{
	vector least = _mm512_min_epu64(*low, *high);

	*high = _mm512_max_epu64(*low, *high);
	*low = least;
}

#include "algo/bitonic_body.h"

TARGET_AVX512 void
bitonic_sort_avx512(const uint64_t *from, uint64_t *to, size_t count)
{
	bitonic_sort(from, to, count);
}
#endif
