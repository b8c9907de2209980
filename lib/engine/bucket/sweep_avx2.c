/* The vector operations of sweep_body.h, for AVX2. */
#include "engine/bucket/private.h"
#include "engine/bucket/vectors.h"

#ifdef HAVE_X86_VECTORS
#define KERNEL ALWAYS_INLINE TARGET_AVX2

enum { ITEMS = 8 };

typedef uint32_t vector __attribute__((vector_size(32)));
typedef uint64_t wide __attribute__((vector_size(32)));

/* Of the four items from `first` on, those below `count`. */
KERNEL __m256i
present(size_t count, size_t first)
{
	return (__m256i)((wide){0, 1, 2, 3} + first < count);
}

KERNEL wide
load_items(const uint64_t *items, size_t count, size_t first)
{
	return (wide)(count >= ITEMS
		? _mm256_loadu_si256((const void *)(items + first))
		: _mm256_maskload_epi64((const long long *)items + first, present(count, first)));
}

KERNEL void
store_items(uint64_t *items, size_t count, size_t first, __m256i v)
{
	if (count >= ITEMS)
		_mm256_storeu_si256((void *)(items + first), v);
	else
		_mm256_maskstore_epi64((long long *)items + first, present(count, first), v);
}

KERNEL vector
keep_items(vector v, size_t count)
{
	return count >= ITEMS ? v
			      : v & (vector)((vector){0, 1, 2, 3, 4, 5, 6, 7} < (uint32_t)count);
}

/* The upper or the lower half of each number. */
KERNEL vector
narrow(wide first, wide second, bool upper)
{
	return (vector)_mm256_permute4x64_epi64(
	    (__m256i)(upper ? _mm256_shuffle_ps((__m256)first, (__m256)second, 0xdd)
			    : _mm256_shuffle_ps((__m256)first, (__m256)second, 0x88)),
	    0xd8);
}

/* The minimum, byte by byte. */
KERNEL vector
lesser(vector a, vector b)
{
	return (vector)_mm256_min_epu8((__m256i)a, (__m256i)b);
}

KERNEL vector
greater(vector a, vector b)
{
	return (vector)_mm256_max_epu8((__m256i)a, (__m256i)b);
}

/* `v` moved on by one item, with the last item of `fill` before it. */
KERNEL vector
moved_on(vector v, vector fill)
{
	return (vector)_mm256_alignr_epi8(
	    (__m256i)v, _mm256_permute2x128_si256((__m256i)fill, (__m256i)v, 0x21), 12);
}

/* `v` moved back by one item, with the first item of `fill` after it. */
KERNEL vector
moved_back(vector v, vector fill)
{
	return (vector)_mm256_alignr_epi8(
	    _mm256_permute2x128_si256((__m256i)v, (__m256i)fill, 0x21), (__m256i)v, 4);
}

/*
 * In each block of twice `half` items, the second half takes the last item of the first; or,
 * backward, the first half takes the first of the second.  A whole vector is a first half alone.
 */
KERNEL vector
across_halves(vector given, unsigned half, bool backward)
{
	const __m256i v = (__m256i)given;

	if (half == 1)
		return (vector)(backward ? _mm256_shuffle_epi32(v, 0xf5)
					 : _mm256_shuffle_epi32(v, 0xa0));
	if (half == 2)
		return (vector)(backward ? _mm256_shuffle_epi32(v, 0xea)
					 : _mm256_shuffle_epi32(v, 0x54));
	return (vector)_mm256_permutevar8x32_epi32(v,
	    half == ITEMS  ? _mm256_set1_epi32(backward ? 0 : ITEMS - 1)
		: backward ? _mm256_setr_epi32(4, 4, 4, 4, 4, 5, 6, 7)
			   : _mm256_setr_epi32(0, 1, 2, 3, 3, 3, 3, 3));
}

/* One byte of each item, in all four. */
KERNEL vector
each_byte(vector v, unsigned byte)
{
	return (vector)_mm256_shuffle_epi8(
	    (__m256i)v, (__m256i)(((vector){0, 4, 8, 12, 0, 4, 8, 12} + byte) * 0x01010101));
}

/* The highest bit of a letter's byte; none for no letter. */
KERNEL vector
own_byte(vector letter)
{
	return (vector)_mm256_sllv_epi32(_mm256_set1_epi32(0x80), (__m256i)(letter << 3));
}

/*
 * The letters before the first that differs, or at least 15.  There is no count of leading zeros,
 * so the keys' 30 bits become a float, whose exponent tells; a cleared second bit stops it rounding
 * up.
 */
KERNEL vector
shared_letters(vector difference)
{
	const vector bits = difference >> 2 & ~(difference >> 3);

	return (127 + 29 - ((vector)_mm256_cvtepi32_ps((__m256i)bits) >> 23)) >> 1;
}

/*
 * Each signed byte from `least` up to, but not, `bound` becomes the highest of that many bits in a
 * lane.  Returns their number.
 */
KERNEL unsigned
store_hits(uint64_t *hits, size_t count, vector lcp, vector least, vector bound)
{
	const __m256i low = _mm256_broadcastsi128_si256(
			  _mm_setr_epi8(0, 1, 2, 4, 8, 16, 32, 64, -128, 0, 0, 0, 0, 0, 0, 0)),
		      high = _mm256_bslli_epi128(low, 8);
	const __m256i hit = _mm256_andnot_si256(_mm256_cmpgt_epi8((__m256i)least, (__m256i)lcp),
	    _mm256_cmpgt_epi8((__m256i)bound, (__m256i)lcp));
	const __m256i kept = _mm256_permute4x64_epi64(_mm256_and_si256((__m256i)lcp, hit), 0xd8);
	const __m256i lows = _mm256_shuffle_epi8(low, kept),
		      highs = _mm256_shuffle_epi8(high, kept);

	store_items(hits, count, 0, _mm256_unpacklo_epi8(lows, highs));
	store_items(hits, count, ITEMS / 2, _mm256_unpackhi_epi8(lows, highs));
	return count_ones((uint32_t)_mm256_movemask_epi8(hit));
}

#include "engine/bucket/sweep_body.h"

TARGET_AVX2 uint64_t
sweep_avx2(const struct sweep *sweep)
{
	return sweep_vectors(sweep);
}
#endif
