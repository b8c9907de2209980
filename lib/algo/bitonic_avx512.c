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

/* Each lane meets its partner in `other`; the lanes in `upper` keep the greater. */
KERNEL vector
exchange(vector ours, vector other, __mmask8 upper)
{
	return _mm512_mask_max_epu64(_mm512_min_epu64(ours, other), upper, ours, other);
}

KERNEL vector
reversed(vector v)
{
	return _mm512_permutexvar_epi64(_mm512_set_epi64(0, 1, 2, 3, 4, 5, 6, 7), v);
}

KERNEL vector
order_neighbours(vector v)
{
	return exchange(v, _mm512_shuffle_epi32(v, _MM_PERM_BADC), 0xaa);
}

KERNEL vector
merge_quads(vector v)
{
	return order_neighbours(exchange(v, _mm512_permutex_epi64(v, 0x4e), 0xcc));
}

KERNEL vector
merge_vector(vector v)
{
	return merge_quads(exchange(v, _mm512_shuffle_i64x2(v, v, 0x4e), 0xf0));
}

KERNEL vector
sort_vector(vector v)
{
	v = order_neighbours(v);
	v = order_neighbours(exchange(v, _mm512_permutex_epi64(v, 0x1b), 0xcc));
	return merge_quads(exchange(v, reversed(v), 0xf0));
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
