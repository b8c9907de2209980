/* Table look-up and packing of bytes: portable, for AVX2 and for AVX-512. */
#include "seqio/translate.h"

#include "base/bits.h"

static size_t
translate_portable(const uint8_t table[256], const uint8_t *from, size_t size, uint8_t **to)
{
	uint8_t *out = *to;
	size_t used = 0;

	for (; used < size; used++) {
		uint8_t class = table[from[used]];

		if (class <= CLASS_BREAK)
			*out++ = class;
		else if (class == CLASS_STOP)
			break;
	}
	*to = out;
	return used;
}

#ifdef HAVE_X86_VECTORS
#include <immintrin.h>

ALWAYS_INLINE TARGET_AVX2 __m256i
table_row(const uint8_t *row)
{
	return _mm256_broadcastsi128_si256(_mm_loadu_si128((const __m128i *)row));
}

/* Looks up the bytes from @ to DEL, which hold the letters, and steps over the others singly. */
static TARGET_AVX2 size_t
translate_avx2(const uint8_t table[256], const uint8_t *from, size_t size, uint8_t **to)
{
	const __m256i row4 = table_row(table + 0x40), row5 = table_row(table + 0x50),
		      row6 = table_row(table + 0x60), row7 = table_row(table + 0x70);
	uint8_t *out = *to;
	size_t used = 0;

	while (size - used > sizeof(__m256i)) {
		__m256i bytes = _mm256_loadu_si256((const __m256i *)(from + used));
		__m256i odd_row = _mm256_slli_epi16(bytes, 3), lower = _mm256_slli_epi16(bytes, 2);
		__m256i classes =
		    _mm256_blendv_epi8(_mm256_blendv_epi8(_mm256_shuffle_epi8(row4, bytes),
					   _mm256_shuffle_epi8(row5, bytes), odd_row),
			_mm256_blendv_epi8(_mm256_shuffle_epi8(row6, bytes),
			    _mm256_shuffle_epi8(row7, bytes), odd_row),
			lower);
		uint32_t others = (uint32_t)_mm256_movemask_epi8(
		    _mm256_or_si256(_mm256_cmpgt_epi8(_mm256_set1_epi8('@'), bytes),
			_mm256_subs_epu8(classes, _mm256_set1_epi8(1))));

		_mm256_storeu_si256((__m256i *)out, classes);
		if (!others) {
			used += sizeof(__m256i);
			out += sizeof(__m256i);
			continue;
		}
		used += trailing_zeros(others);
		out += trailing_zeros(others);
		*out = table[from[used]];
		if (*out == CLASS_STOP)
			break;
		out += *out != CLASS_DROP;
		used++;
	}
	*to = out;
	return used + translate_portable(table, from + used, size - used, to);
}

static TARGET_AVX512 size_t
translate_avx512(const uint8_t table[256], const uint8_t *from, size_t size, uint8_t **to)
{
	const __m512i low = _mm512_loadu_si512(table), high = _mm512_loadu_si512(table + 64);
	uint8_t *out = *to;

	for (size_t used = 0; used < size; used += sizeof(__m512i)) {
		uint64_t present = _bzhi_u64(UINT64_MAX, (unsigned)min_u64(size - used, 64));
		__m512i bytes = _mm512_maskz_loadu_epi8(present, from + used);
		__m512i classes = _mm512_permutex2var_epi8(low, bytes, high);
		uint64_t stops = _mm512_movepi8_mask(bytes) |
		    _mm512_mask_cmpeq_epi8_mask(
			present, classes, _mm512_set1_epi8((char)CLASS_STOP));
		uint64_t kept = _mm512_mask_cmpneq_epi8_mask(
		    present & (stops - 1) & ~stops, classes, _mm512_set1_epi8((char)CLASS_DROP));

		_mm512_storeu_si512(out, _mm512_mask_compress_epi8(classes, kept, classes));
		out += count_ones(kept);
		if (stops) {
			size = used + trailing_zeros(stops);
			break;
		}
	}
	*to = out;
	return size;
}

/* Each four codes become the low byte of their 32 bits. */
ALWAYS_INLINE TARGET_AVX2 __m256i
join_fours(const uint8_t *codes)
{
	__m256i bits =
	    _mm256_and_si256(_mm256_loadu_si256((const __m256i *)codes), _mm256_set1_epi8(3));

	return _mm256_madd_epi16(
	    _mm256_maddubs_epi16(bits, _mm256_set1_epi16(0x0104)), _mm256_set1_epi32(0x00010010));
}

static TARGET_AVX2 void
pack_avx2(const uint8_t *codes, size_t count, uint8_t *packed)
{
	for (size_t at = 0; at < count; at += 4 * sizeof(__m256i)) {
		__m256i bytes = _mm256_packus_epi16(
		    _mm256_packus_epi32(join_fours(codes + at), join_fours(codes + at + 32)),
		    _mm256_packus_epi32(join_fours(codes + at + 64), join_fours(codes + at + 96)));

		_mm256_storeu_si256((__m256i *)(packed + at / 4),
		    _mm256_permutevar8x32_epi32(bytes, _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7)));
	}
}
#endif

struct translator
translator_for(enum vector_level level)
{
#ifdef HAVE_X86_VECTORS
	if (level >= VECTOR_AVX2)
		return (struct translator){
		    level >= VECTOR_AVX512 ? translate_avx512 : translate_avx2, pack_avx2};
#endif
	(void)level;
	return (struct translator){translate_portable, NULL};
}
