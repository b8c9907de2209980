/* Finds the few positions of a two-bit text whose next four letters are in a set. */
#include "engine/bucket/private.h"

static size_t
select_portable(
    const uint8_t *block, size_t positions, const struct quad_set *set, uint16_t *offsets)
{
	uint8_t member[256];
	size_t count = 0;

	for (unsigned word = 0; word < 256; word++)
		member[word] = set->bytes[word / 8] >> word % 8 & 1;
	for (size_t at = 0; at < positions; at += 16) {
		uint64_t window = load_be64(block + at / 4);

#pragma GCC unroll 16
		for (size_t i = 0; i < 16; i++) {
			offsets[count] = (uint16_t)(at + i);
			count += member[window >> (56 - 2 * i) & 0xff];
		}
	}
	return count;
}

#ifdef HAVE_X86_VECTORS
#include <immintrin.h>

/* Byte i is the bit that stands for a word whose lowest three bits are i. */
#define BIT_OF_WORD ((long long)UINT64_C(0x8040201008040201))

/* A bit for each byte of `words` that is in the set, whose halves are `low` and `high`. */
ALWAYS_INLINE TARGET_AVX2 uint32_t
members_avx2(__m256i words, __m256i low, __m256i high)
{
	const __m256i nibble = _mm256_set1_epi8(15);
	__m256i index = _mm256_and_si256(_mm256_srli_epi16(words, 3), nibble);
	__m256i byte = _mm256_blendv_epi8(
	    _mm256_shuffle_epi8(low, index), _mm256_shuffle_epi8(high, index), words);
	__m256i bit =
	    _mm256_shuffle_epi8(_mm256_set1_epi64x(BIT_OF_WORD), _mm256_and_si256(words, nibble));

	return (uint32_t)_mm256_movemask_epi8(_mm256_cmpeq_epi8(_mm256_and_si256(byte, bit), bit));
}

/* For each byte, four times the numbers of its set bits. */
static uint16_t bit_offsets[256][8];

static void
fill_bit_offsets(void)
{
	for (unsigned byte = 0; byte < 256; byte++)
		for (unsigned rest = byte, i = 0; rest; rest &= rest - 1)
			bit_offsets[byte][i++] = (uint16_t)(4 * trailing_zeros(rest));
}

/* Bit i stands for offset first + 4 * i.  Eight are written at a time, so that there is no branch.
 */
ALWAYS_INLINE TARGET_AVX2 uint16_t *
list_members(uint32_t members, __m128i first, uint16_t *offsets)
{
#pragma GCC unroll 4
	for (unsigned bit = 0; bit < 32; bit += 8) {
		const unsigned byte = members >> bit & 0xff;

		_mm_storeu_si128((void *)offsets,
		    _mm_add_epi16(first, _mm_loadu_si128((const void *)bit_offsets[byte])));
		first = _mm_add_epi16(first, _mm_set1_epi16(4 * 8));
		offsets += count_ones(byte);
	}
	return offsets;
}

/* A byte holds four positions, so each of four shifts lines up every fourth position's word. */
TARGET_AVX2 static size_t
select_avx2(const uint8_t *block, size_t positions, const struct quad_set *set, uint16_t *offsets)
{
	const __m256i low = _mm256_broadcastsi128_si256(_mm_loadu_si128((const void *)set->bytes));
	const __m256i high =
	    _mm256_broadcastsi128_si256(_mm_loadu_si128((const void *)(set->bytes + 16)));
	static pthread_once_t once = PTHREAD_ONCE_INIT;
	uint16_t *end = offsets;

	pthread_once(&once, fill_bit_offsets);
	for (size_t at = 0; at < positions; at += 128) {
		__builtin_prefetch(block + at / 4 + 2048);
		const __m128i first = _mm_set1_epi16((short)at);
		__m256i bytes = _mm256_loadu_si256((const void *)(block + at / 4));
		__m256i next = _mm256_loadu_si256((const void *)(block + at / 4 + 1));

#pragma GCC unroll 4
		for (int shift = 0; shift < 8; shift += 2) {
			__m256i ours = _mm256_set1_epi8((char)(0xff << shift));
			__m256i words =
			    _mm256_or_si256(_mm256_and_si256(ours, _mm256_slli_epi16(bytes, shift)),
				_mm256_andnot_si256(ours, _mm256_srli_epi16(next, 8 - shift)));

			end = list_members(members_avx2(words, low, high),
			    _mm_add_epi16(first, _mm_set1_epi16((short)(shift / 2))), end);
		}
	}
	return (size_t)(end - offsets);
}

TARGET_AVX512 static size_t
select_avx512(const uint8_t *block, size_t positions, const struct quad_set *set, uint16_t *offsets)
{
	/*
	 * Lane j takes the bytes from 2j on, the first highest; its eight words lie two bits apart.
	 */
	const __m512i lanes = _mm512_set_epi64(7, 6, 5, 4, 3, 2, 1, 0);
	const __m512i spread = _mm512_add_epi64(_mm512_set1_epi64(0x0001020304050607),
	    _mm512_mullo_epi64(lanes, _mm512_set1_epi64(0x0202020202020202)));
	const __m512i shifts = _mm512_set1_epi64(0x2a2c2e3032343638);
	const __m512i numbers = _mm512_add_epi64(_mm512_set1_epi64(0x0706050403020100),
	    _mm512_mullo_epi64(lanes, _mm512_set1_epi64(0x0808080808080808)));
	const __m512i table = _mm512_broadcast_i64x4(_mm256_loadu_si256((const void *)set->bytes));
	__m256i first = _mm256_setzero_si256();
	size_t count = 0;

	for (size_t at = 0; at < positions; at += 64) {
		__builtin_prefetch(block + at / 4 + 2048);
		__m512i bytes =
		    _mm512_castsi256_si512(_mm256_loadu_si256((const void *)(block + at / 4)));
		__m512i words =
		    _mm512_multishift_epi64_epi8(shifts, _mm512_permutexvar_epi8(spread, bytes));
		__mmask64 members = _mm512_test_epi8_mask(
		    _mm512_permutexvar_epi8(_mm512_srli_epi16(words, 3), table),
		    _mm512_permutexvar_epi8(words, _mm512_set1_epi64(BIT_OF_WORD)));
		__m512i found = _mm512_mask_compress_epi8(numbers, members, numbers);
		uint16_t *to = offsets + count;

		count += count_ones(members);
		do {
			_mm256_storeu_si256((void *)to,
			    _mm256_add_epi16(
				first, _mm256_cvtepu8_epi16(_mm512_castsi512_si128(found))));
			to += 16;
			found = _mm512_alignr_epi64(found, found, 2);
		} while (to < offsets + count);
		first = _mm256_add_epi16(first, _mm256_set1_epi16(64));
	}
	return count;
}
#endif

size_t
select_positions(
    const uint8_t *block, size_t positions, const struct quad_set *set, uint16_t *offsets)
{
#ifdef HAVE_X86_VECTORS
	if (machine_vector_level() >= VECTOR_AVX512)
		return select_avx512(block, positions, set, offsets);
	if (machine_vector_level() >= VECTOR_AVX2)
		return select_avx2(block, positions, set, offsets);
#endif
	return select_portable(block, positions, set, offsets);
}
