#include "engine/bucket/private.h"
#include "engine/bucket/vectors.h"

#ifdef HAVE_X86_VECTORS
#define KERNEL ALWAYS_INLINE TARGET_AVX2
#define ITEMS 4

typedef uint64_t vector __attribute__((vector_size(32)));

/*
 * A vector moved on by some places, with the last ones of `fill` before it; or back, with its
 * first.
 */
#define EARLIER(v, fill, places)                                                                   \
	((places) == 2 ? middle(fill, v)                                                           \
		       : (vector)_mm256_alignr_epi8((__m256i)(v), (__m256i)middle(fill, v), 8))
#define LATER(v, fill, places)                                                                     \
	((places) == 2 ? middle(v, fill)                                                           \
		       : (vector)_mm256_alignr_epi8((__m256i)middle(v, fill), (__m256i)(v), 8))

KERNEL vector
middle(vector first, vector second)
{
	return (vector)_mm256_permute2x128_si256((__m256i)first, (__m256i)second, 0x21);
}

KERNEL __m256i
present(size_t count)
{
	return _mm256_cmpgt_epi64(
	    _mm256_set1_epi64x((long long)count), _mm256_set_epi64x(3, 2, 1, 0));
}

KERNEL vector
load_items(const uint64_t *from, size_t count)
{
	return (vector)(count >= ITEMS
		? _mm256_loadu_si256((const void *)from)
		: _mm256_maskload_epi64((const long long *)from, present(count)));
}

KERNEL void
store_items(uint64_t *to, vector v, size_t count)
{
	if (count >= ITEMS)
		_mm256_storeu_si256((void *)to, (__m256i)v);
	else
		_mm256_maskstore_epi64((long long *)to, present(count), (__m256i)v);
}

KERNEL vector
keep_items(vector v, size_t count)
{
	return count >= ITEMS ? v : v & (vector)present(count);
}

KERNEL vector
spread_first(vector v)
{
	return (vector)_mm256_permute4x64_epi64((__m256i)v, 0);
}

KERNEL vector
spread_last(vector v)
{
	return (vector)_mm256_permute4x64_epi64((__m256i)v, 0xff);
}

KERNEL vector
lane_of(vector left)
{
	return (vector)_mm256_sllv_epi64(_mm256_set1_epi64x(0xffff), (__m256i)(left << 4));
}

/* Bits 0 to `letters` of each lane. */
KERNEL vector
lanes_up_to(vector letters)
{
	const __m256i lowest_lane =
	    _mm256_broadcastsi128_si256(_mm_set_epi64x(0x0908090809080908, 0x0100010001000100));

	return (vector)_mm256_shuffle_epi8(
	    _mm256_srlv_epi64(_mm256_set1_epi64x(0xffff), (__m256i)(letters ^ 15)), lowest_lane);
}

/*
 * The letters before the first that differs, but no more than `room`.  There is no count of leading
 * zeros, so the keys' 30 bits become a double, whose exponent tells.
 */
KERNEL vector
shared_letters(vector difference, vector room)
{
	const __m256d offset = _mm256_set1_pd(0x1p52);
	const vector exponent =
	    (vector)_mm256_sub_pd(_mm256_or_pd((__m256d)(difference >> 34), offset), offset) >> 52;

	return (vector)_mm256_min_epu32((__m256i)((1023 + 29 - exponent) >> 1), (__m256i)room);
}

KERNEL vector
count_bits(vector v)
{
	const __m256i ones = _mm256_broadcastsi128_si256(
	    _mm_setr_epi8(0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4));
	const uint64_t nibbles = UINT64_MAX / 0x11;

	return (vector)_mm256_sad_epu8(
	    _mm256_add_epi8(_mm256_shuffle_epi8(ones, (__m256i)(v & nibbles)),
		_mm256_shuffle_epi8(ones, (__m256i)(v >> 4 & nibbles))),
	    _mm256_setzero_si256());
}

#include "engine/bucket/sweep_body.h"

TARGET_AVX2 uint64_t
sweep_avx2(const struct sweep *sweep)
{
	return sweep_vectors(sweep);
}
#endif
