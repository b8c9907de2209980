/* What the engine's vector kernels share. */
#ifndef ENGINE_BUCKET_VECTORS_H
#define ENGINE_BUCKET_VECTORS_H

#include "base/bits.h"
#include "base/machine.h"

#ifdef HAVE_X86_VECTORS
#include <immintrin.h>

/* The reverse complement of each pair of bases. */
#define TURNED_PAIRS _mm_setr_epi8(15, 11, 7, 3, 14, 10, 6, 2, 13, 9, 5, 1, 12, 8, 4, 0)

/* Returns `bytes` with the four bases in each replaced by their reverse complement. */
ALWAYS_INLINE TARGET_AVX512 __m512i
turn_bytes_avx512(__m512i bytes)
{
	const __m512i turned = _mm512_broadcast_i32x4(TURNED_PAIRS), nibble = _mm512_set1_epi8(15);

	return _mm512_or_si512(
	    _mm512_shuffle_epi8(_mm512_slli_epi64(turned, 4), _mm512_and_si512(bytes, nibble)),
	    _mm512_shuffle_epi8(turned, _mm512_and_si512(_mm512_srli_epi64(bytes, 4), nibble)));
}

/* As turn_bytes_avx512, with AVX2. */
ALWAYS_INLINE TARGET_AVX2 __m256i
turn_bytes_avx2(__m256i bytes)
{
	const __m256i turned = _mm256_broadcastsi128_si256(TURNED_PAIRS),
		      nibble = _mm256_set1_epi8(15);

	return _mm256_or_si256(
	    _mm256_shuffle_epi8(_mm256_slli_epi64(turned, 4), _mm256_and_si256(bytes, nibble)),
	    _mm256_shuffle_epi8(turned, _mm256_and_si256(_mm256_srli_epi64(bytes, 4), nibble)));
}
#endif

#endif
