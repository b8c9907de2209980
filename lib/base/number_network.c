#include "base/number_network.h"

#include "base/bits.h"

#ifdef HAVE_X86_VECTORS
#include <immintrin.h>

#define KERNEL ALWAYS_INLINE TARGET_AVX512

/* Each lane meets its partner in `other`; the lanes in `upper` keep the greater. */
KERNEL __m512i
exchange(__m512i ours, __m512i other, __mmask8 upper)
{
	return _mm512_mask_max_epu64(_mm512_min_epu64(ours, other), upper, ours, other);
}

KERNEL __m512i
reversed(__m512i v)
{
	return _mm512_permutexvar_epi64(_mm512_set_epi64(0, 1, 2, 3, 4, 5, 6, 7), v);
}

KERNEL __m512i
order_neighbours(__m512i v)
{
	return exchange(v, _mm512_shuffle_epi32(v, _MM_PERM_BADC), 0xaa);
}

KERNEL __m512i
merge_quads(__m512i v)
{
	return order_neighbours(exchange(v, _mm512_permutex_epi64(v, 0x4e), 0xcc));
}

KERNEL __m512i
merge_vector(__m512i v)
{
	return merge_quads(exchange(v, _mm512_shuffle_i64x2(v, v, 0x4e), 0xf0));
}

KERNEL __m512i
sort_vector(__m512i v)
{
	v = order_neighbours(v);
	v = order_neighbours(exchange(v, _mm512_permutex_epi64(v, 0x1b), 0xcc));
	return merge_quads(exchange(v, reversed(v), 0xf0));
}

KERNEL void
order_vectors(__m512i *low, __m512i *high)
{
	__m512i least = _mm512_min_epu64(*low, *high);

	*high = _mm512_max_epu64(*low, *high);
	*low = least;
}

/* Merges each two neighbouring sorted runs of `run` vectors. */
KERNEL void
merge_runs(__m512i *v, unsigned vectors, unsigned run)
{
	__m512i turned[NETWORK_MAX / 8];

#pragma GCC unroll 16
	for (unsigned i = 0; i < vectors; i++)
		turned[i] = i & run ? reversed(v[i ^ (run - 1)]) : v[i];
#pragma GCC unroll 4
	for (unsigned distance = NETWORK_MAX / 16; distance; distance /= 2) {
#pragma GCC unroll 16
		for (unsigned i = 0; i < vectors; i++)
			if (distance <= run && !(i & distance))
				order_vectors(&turned[i], &turned[i + distance]);
	}
#pragma GCC unroll 16
	for (unsigned i = 0; i < vectors; i++)
		v[i] = merge_vector(turned[i]);
}

/* The lanes of a vector that hold numbers.  They fill more than half of the vectors. */
KERNEL __mmask8
present(size_t count, unsigned vector, unsigned vectors)
{
	if (vector < vectors / 2)
		return 0xff;
	return (__mmask8)(_bzhi_u64(UINT64_MAX, (unsigned)count - vectors / 2 * 8) >>
	    8 * (vector - vectors / 2));
}

KERNEL void
sort_vectors(const uint64_t *from, uint64_t *to, size_t count, unsigned vectors)
{

	__m512i v[NETWORK_MAX / 8];

#pragma GCC unroll 16
	for (unsigned i = 0; i < vectors; i++)
		v[i] = sort_vector(_mm512_mask_loadu_epi64(
		    _mm512_set1_epi64(-1), present(count, i, vectors), from + 8 * i));
#pragma GCC unroll 4
	for (unsigned run = 1; run < vectors; run *= 2)
		merge_runs(v, vectors, run);
#pragma GCC unroll 16
	for (unsigned i = 0; i < vectors; i++)
		_mm512_mask_storeu_epi64(to + 8 * i, present(count, i, vectors), v[i]);
}

TARGET_AVX512 void
network_sort(const uint64_t *from, uint64_t *to, size_t count)
{
	if (count > 64)
		sort_vectors(from, to, count, 16);
	else if (count > 32)
		sort_vectors(from, to, count, 8);
	else if (count > 16)
		sort_vectors(from, to, count, 4);
	else if (count > 8)
		sort_vectors(from, to, count, 2);
	else
		sort_vectors(from, to, count, 1);
}
#endif
