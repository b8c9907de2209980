#include "engine/bucket/private.h"
#include "engine/bucket/vectors.h"

#ifdef HAVE_X86_VECTORS
#define KERNEL ALWAYS_INLINE TARGET_AVX512
#define ITEMS 8

typedef uint64_t vector __attribute__((vector_size(64)));

/*
 * A vector moved on by some places, with the last ones of `fill` before it; or back, with its
 * first.
 */
#define EARLIER(v, fill, places)                                                                   \
	((vector)_mm512_alignr_epi64((__m512i)(v), (__m512i)(fill), ITEMS - (places)))
#define LATER(v, fill, places) ((vector)_mm512_alignr_epi64((__m512i)(fill), (__m512i)(v), places))

KERNEL __mmask8
present(size_t count)
{
	return count >= ITEMS ? 0xff : (__mmask8)low_bits((unsigned)count);
}

KERNEL vector
load_items(const uint64_t *from, size_t count)
{
	return (vector)_mm512_maskz_loadu_epi64(present(count), from);
}

KERNEL void
store_items(uint64_t *to, vector v, size_t count)
{
	_mm512_mask_storeu_epi64(to, present(count), (__m512i)v);
}

KERNEL vector
keep_items(vector v, size_t count)
{
	return (vector)_mm512_maskz_mov_epi64(present(count), (__m512i)v);
}

KERNEL vector
spread_first(vector v)
{
	return (vector)_mm512_broadcastq_epi64(_mm512_castsi512_si128((__m512i)v));
}

KERNEL vector
spread_last(vector v)
{
	return (vector)_mm512_permutexvar_epi64(_mm512_set1_epi64(ITEMS - 1), (__m512i)v);
}

KERNEL vector
lane_of(vector left)
{
	return (vector)_mm512_sllv_epi64(_mm512_set1_epi64(0xffff), (__m512i)(left << 4));
}

/* Bits 0 to `letters` of each lane. */
KERNEL vector
lanes_up_to(vector letters)
{
	const vector low = {1, 3, 7, 0xf, 0x1f, 0x3f, 0x7f, 0xff}, each = low * 0x0001000100010001;

	return (vector)_mm512_permutex2var_epi64(
	    (__m512i)each, (__m512i)letters, (__m512i)(each << 8 | 0x00ff00ff00ff00ff));
}

/* The letters before the first that differs, but no more than `room`. */
KERNEL vector
shared_letters(vector difference, vector room)
{
	return (vector)_mm512_min_epu64(
	    _mm512_srli_epi64(_mm512_lzcnt_epi64((__m512i)difference), 1), (__m512i)room);
}

KERNEL vector
count_bits(vector v)
{
	return (vector)_mm512_popcnt_epi64((__m512i)v);
}

#include "engine/bucket/sweep_body.h"

TARGET_AVX512 uint64_t
sweep_avx512(const struct sweep *sweep)
{
	return sweep_vectors(sweep);
}
#endif
