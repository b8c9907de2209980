/* The vector operations of sweep_body.h, for AVX-512. sweep_avx2.c says what each does. */
#include "engine/bucket/private.h"
#include "engine/bucket/vectors.h"

#ifdef HAVE_X86_VECTORS
#define KERNEL ALWAYS_INLINE TARGET_AVX512

enum { ITEMS = 16 };

typedef uint32_t vector __attribute__((vector_size(64)));
typedef uint64_t wide __attribute__((vector_size(64)));

static const vector PLACES = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};

KERNEL __mmask16
present(size_t count)
{
	return count >= ITEMS ? 0xffff : (__mmask16)low_bits((unsigned)count);
}

KERNEL wide
load_items(const uint64_t *items, size_t count, size_t first)
{
	return (wide)_mm512_maskz_loadu_epi64((__mmask8)(present(count) >> first), items + first);
}

KERNEL void
store_items(uint64_t *items, size_t count, size_t first, __m512i v)
{
	_mm512_mask_storeu_epi64(items + first, (__mmask8)(present(count) >> first), v);
}

KERNEL vector
keep_items(vector v, size_t count)
{
	return (vector)_mm512_maskz_mov_epi32(present(count), (__m512i)v);
}

KERNEL vector
narrow(wide first, wide second, bool upper)
{
	return (vector)_mm512_permutex2var_epi32(
	    (__m512i)first, (__m512i)(2 * PLACES + (uint32_t)upper), (__m512i)second);
}

KERNEL vector
lesser(vector a, vector b)
{
	return (vector)_mm512_min_epu8((__m512i)a, (__m512i)b);
}

KERNEL vector
greater(vector a, vector b)
{
	return (vector)_mm512_max_epu8((__m512i)a, (__m512i)b);
}

KERNEL vector
moved_on(vector v, vector fill)
{
	return (vector)_mm512_alignr_epi32((__m512i)v, (__m512i)fill, ITEMS - 1);
}

KERNEL vector
moved_back(vector v, vector fill)
{
	return (vector)_mm512_alignr_epi32((__m512i)fill, (__m512i)v, 1);
}

KERNEL vector
across_halves(vector given, unsigned half, bool backward)
{
	const __m512i v = (__m512i)given;

	if (half == 1)
		return (vector)(backward ? _mm512_shuffle_epi32(v, _MM_PERM_DDBB)
					 : _mm512_shuffle_epi32(v, _MM_PERM_CCAA));
	if (half == 2)
		return (vector)(backward ? _mm512_shuffle_epi32(v, _MM_PERM_DCCC)
					 : _mm512_shuffle_epi32(v, _MM_PERM_BBBA));
	if (half == ITEMS)
		return (vector)_mm512_permutexvar_epi32(
		    _mm512_set1_epi32(backward ? 0 : ITEMS - 1), v);
	const vector middle = (PLACES & ~(2 * half - 1)) + half;

	return (vector)_mm512_permutexvar_epi32(
	    (__m512i)(backward ? greater(PLACES, middle) : lesser(PLACES, middle - 1)), v);
}

KERNEL vector
each_byte(vector v, unsigned byte)
{
	return (vector)_mm512_shuffle_epi8(
	    (__m512i)v, (__m512i)((PLACES % 4 * 4 + byte) * 0x01010101));
}

KERNEL vector
own_byte(vector letter)
{
	return (vector)_mm512_sllv_epi32(_mm512_set1_epi32(0x80), (__m512i)(letter << 3));
}

KERNEL vector
shared_letters(vector difference)
{
	return (vector)_mm512_lzcnt_epi32((__m512i)difference) >> 1;
}

KERNEL unsigned
store_hits(uint64_t *hits, size_t count, vector lcp, vector least, vector bound)
{
	const __m512i one = _mm512_set1_epi16(1), none = _mm512_set1_epi8(-1);
	const __mmask64 hit = _mm512_mask_cmplt_epi8_mask(
	    _mm512_cmpge_epi8_mask((__m512i)lcp, (__m512i)least), (__m512i)lcp, (__m512i)bound);
	const __m512i bit = _mm512_mask_add_epi8(none, hit, (__m512i)lcp, none);

	store_items(hits, count, 0,
	    _mm512_sllv_epi16(one, _mm512_cvtepu8_epi16(_mm512_castsi512_si256(bit))));
	store_items(hits, count, ITEMS / 2,
	    _mm512_sllv_epi16(one, _mm512_cvtepu8_epi16(_mm512_extracti64x4_epi64(bit, 1))));
	return count_ones(hit);
}

#include "engine/bucket/sweep_body.h"

TARGET_AVX512 uint64_t
sweep_avx512(const struct sweep *sweep)
{
	return sweep_vectors(sweep);
}
#endif
