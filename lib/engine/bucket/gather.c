/* Makes the items of selected suffixes, each from one window of the text. */
#include "engine/bucket/private.h"
#include "engine/bucket/vectors.h"

ALWAYS_INLINE void
gather_scalar(const struct job *job, struct gathered *gathered, bool reverse, unsigned bits)
{
	const struct item_format format = job->format;
	const unsigned prefix_bits = job->prefix_letters * bits;
	const uint64_t key_mask = high_bits(format.key_letters * bits);
	const uint64_t room = (uint64_t)format.key_letters << format.room_shift;
	const uint64_t mirror = 2 * job->text->layout.size - SELECT_LETTERS,
		       first = gathered->first;
	const uint8_t *letters = job->text->letters;
	const size_t count = gathered->count;

	/*
	 * Eight letters take `bits` bytes: stepping back that far spares position 0 a negative
	 * index.
	 */
	for (size_t i = 0; i < count; i++) {
		uint64_t at = first + gathered->offsets[i];
		uint64_t window = reverse
		    ? reverse_complement(load_be64(letters + at / 4 - 6)) << 2 * (3 - at % 4)
		    : packed_window(letters - bits, (at + 7) * bits);

		gathered->buckets[i] = (uint32_t)(window << bits >> (64 - prefix_bits));
		gathered->items[i] = (window << bits << prefix_bits & key_mask) | room |
		    window >> (64 - bits) << format.left_shift | (reverse ? mirror - at : at);
	}
}

/* Mends items that were made as if there were no breaks.  One load shows the breaks around each. */
ALWAYS_INLINE size_t
mend_items(const struct job *job, struct gathered *gathered, bool reverse)
{
	const struct item_format format = job->format;
	const uint64_t left_bits = (uint64_t)format.left_mask << format.left_shift,
		       no_left = (uint64_t)format.no_letter << format.left_shift;
	const uint8_t *breaks = job->text->breaks;
	const unsigned prefix = job->prefix_letters;
	const uint64_t first = gathered->first, from = gathered->from, to = gathered->to;
	const size_t count = gathered->count;
	size_t kept = 0;

	for (size_t i = 0; i < count; i++) {
		const uint64_t at = first + gathered->offsets[i], item = gathered->items[i];
		const uint64_t left = reverse ? at + SELECT_LETTERS : at + 7;
		const uint64_t around = reverse ? load_le64(breaks + left / 8 - 7) << (7 - left % 8)
						: load_le64(breaks + left / 8 - 1) >> left % 8;
		const unsigned room = reverse ? leading_zeros(around << 1 | 1 << 8)
					      : trailing_zeros(around >> 1 | UINT64_C(1) << 55);
		const bool starts = reverse ? around >> 63 : around & 1;

		gathered->items[kept] = item_key(&format, item, room - prefix) |
		    (starts ? no_left : item & left_bits) | item_position(&format, item);
		gathered->buckets[kept] = gathered->buckets[i];
		kept += (room >= prefix) & (at - from < to - from);
	}
	return kept;
}

ALWAYS_INLINE size_t
gather_body(const struct job *job, struct gathered *gathered)
{
	if (gathered->reverse)
		gather_scalar(job, gathered, true, 2);
	else
		gather_scalar(job, gathered, false, job->format.bits);
	return gathered->mending ? mend_items(job, gathered, gathered->reverse) : gathered->count;
}

WITH_AVX2_CLONE(size_t, gather_any, gather_body, (const struct job *job, struct gathered *gathered),
    (job, gathered))

#ifdef HAVE_X86_VECTORS

#define KERNEL ALWAYS_INLINE TARGET_AVX512

/*
 * The eight bytes from each of eight ascending places.  They nearly always lie within two vectors,
 * and picking them out of those is far faster than a gather instruction.
 */
KERNEL __m512i
load_windows(const uint8_t *bytes, __m512i places, size_t first, size_t last, bool highest_first)
{
	const __m512i lowest = _mm512_broadcast_i32x4(_mm_set_epi64x(0x0808080808080808, 0));
	const __m512i order =
	    _mm512_set1_epi64(highest_first ? 0x0001020304050607 : 0x0706050403020100);

	if (last - first > 2 * sizeof(__m512i) - 8)
		return _mm512_shuffle_epi8(
		    _mm512_i64gather_epi64(places, bytes, 1), _mm512_add_epi8(lowest, order));
	__m512i near = _mm512_sub_epi64(places, _mm512_set1_epi64((long long)first));

	return _mm512_permutex2var_epi8(_mm512_loadu_si512(bytes + first),
	    _mm512_add_epi8(_mm512_shuffle_epi8(near, lowest), order),
	    _mm512_loadu_si512(bytes + first + sizeof(__m512i)));
}

KERNEL size_t
gather_wide(const struct job *job, struct gathered *gathered, bool reverse)
{
	const struct item_format *format = &job->format;
	const uint64_t origin = reverse
	    ? 2 * job->text->layout.size - SELECT_LETTERS - gathered->first
	    : gathered->first;
	const __m512i key_mask = _mm512_set1_epi64((long long)high_bits(2 * format->key_letters));
	const __m512i room =
	    _mm512_set1_epi64((long long)format->key_letters << format->room_shift);
	const __m512i before_key = _mm512_set1_epi64(2 + 2 * job->prefix_letters);
	const __m512i after_prefix = _mm512_set1_epi64(64 - 2 * job->prefix_letters);
	const __m512i left_shift = _mm512_set1_epi64(format->left_shift),
		      three = _mm512_set1_epi64(3);

	/*
	 * Forward, a window starts one letter before its suffix: three letters on from a byte
	 * before.
	 */
	const uint8_t *bytes = job->text->letters + gathered->first / 4 - (reverse ? 6 : 1);
	const size_t count = gathered->count, lead = reverse ? 0 : 3;
	uint16_t *offsets = gathered->offsets;

	if (count)
		_mm_storeu_si128(
		    (void *)(offsets + count), _mm_set1_epi16((short)offsets[count - 1]));
	for (size_t i = 0; i < count; i += 8) {
		__m512i offset =
		    _mm512_cvtepu16_epi64(_mm_loadu_si128((const void *)(offsets + i)));
		__m512i at = reverse ? offset : _mm512_add_epi64(offset, three);
		__m512i window = load_windows(bytes, _mm512_srli_epi64(at, 2),
		    (offsets[i] + lead) / 4, (offsets[i + 7] + lead) / 4, !reverse);
		__m512i skipped =
		    reverse ? _mm512_andnot_si512(at, three) : _mm512_and_si512(at, three);
		__m512i position = reverse
		    ? _mm512_sub_epi64(_mm512_set1_epi64((long long)origin), offset)
		    : _mm512_add_epi64(_mm512_set1_epi64((long long)origin), offset);

		window = _mm512_sllv_epi64(reverse ? turn_bytes_avx512(window) : window,
		    _mm512_add_epi64(skipped, skipped));
		__m512i key = _mm512_and_si512(_mm512_sllv_epi64(window, before_key), key_mask);
		__m512i left = _mm512_sllv_epi64(_mm512_srli_epi64(window, 62), left_shift);

		_mm256_storeu_si256((void *)(gathered->buckets + i),
		    _mm512_cvtepi64_epi32(
			_mm512_srlv_epi64(_mm512_slli_epi64(window, 2), after_prefix)));
		_mm512_storeu_si512(gathered->items + i,
		    _mm512_or_si512(_mm512_or_si512(key, room), _mm512_or_si512(left, position)));
	}
	return count;
}

/* As mend_items, for eight at a time. */
KERNEL size_t
mend_wide(const struct job *job, struct gathered *gathered, bool reverse)
{
	typedef uint64_t vector __attribute__((vector_size(64)));
	const struct item_format format = job->format;
	const uint64_t left_bits = (uint64_t)format.left_mask << format.left_shift,
		       lead = reverse ? SELECT_LETTERS : 7;
	const uint64_t first = gathered->first - gathered->from,
		       wanted = gathered->to - gathered->from, prefix = job->prefix_letters;
	const uint8_t *breaks = job->text->breaks + gathered->first / 8 - (reverse ? 7 : 1);
	const uint16_t *offsets = gathered->offsets;
	const size_t count = gathered->count;
	size_t kept = 0;

	for (size_t i = 0; i < count; i += 8) {
		const vector offset = (vector)_mm512_cvtepu16_epi64(
				 _mm_loadu_si128((const void *)(offsets + i))),
			     left = offset + lead;
		const vector item = (vector)_mm512_loadu_si512(gathered->items + i);
		const __m256i buckets = _mm256_loadu_si256((const void *)(gathered->buckets + i));
		vector around = (vector)load_windows(breaks, (__m512i)(left >> 3),
		    (offsets[i] + lead) / 8, (offsets[i + 7] + lead) / 8, false);

		around = reverse ? around << (~left & 7) : around >> (left & 7);
		const vector ahead =
		    reverse ? around << 1 | 1 << 8 : around >> 1 | UINT64_C(1) << 55;
		const vector room =
		    (vector)(reverse ? _mm512_lzcnt_epi64((__m512i)ahead)
				     : _mm512_popcnt_epi64((__m512i)(~ahead & (ahead - 1))));
		const vector real = (vector)_mm512_min_epu64(
		    (__m512i)(room - prefix), _mm512_set1_epi64(format.key_letters));
		const vector starts = -(reverse ? around >> 63 : around & 1) & left_bits;
		const __m512i mended = (__m512i)((item & ~(UINT64_MAX >> (real + real))) |
		    real << format.room_shift | (item & low_bits(format.room_shift) & ~starts) |
		    (starts & (uint64_t)format.no_letter << format.left_shift));
		const __mmask8 keeping =
		    _mm512_cmpge_epu64_mask((__m512i)room, _mm512_set1_epi64((long long)prefix)) &
		    _mm512_cmplt_epu64_mask(
			(__m512i)(offset + first), _mm512_set1_epi64((long long)wanted)) &
		    (__mmask8)low_bits((unsigned)min_u64(count - i, 8));

		_mm512_storeu_si512(
		    gathered->items + kept, _mm512_mask_compress_epi64(mended, keeping, mended));
		_mm256_storeu_si256((void *)(gathered->buckets + kept),
		    _mm256_mask_compress_epi32(buckets, keeping, buckets));
		kept += count_ones(keeping);
	}
	return kept;
}

TARGET_AVX512 static size_t
gather_avx512(const struct job *job, struct gathered *gathered)
{
	const size_t count = gathered->reverse ? gather_wide(job, gathered, true)
					       : gather_wide(job, gathered, false);

	return !gathered->mending ? count
	    : gathered->reverse   ? mend_wide(job, gathered, true)
				  : mend_wide(job, gathered, false);
}

/* As gather_wide, for four suffixes at a time, whose bytes are loaded singly. */
ALWAYS_INLINE TARGET_AVX2 size_t
gather_four(const struct job *job, struct gathered *gathered, bool reverse)
{
	const struct item_format *format = &job->format;
	const __m256i origin = _mm256_set1_epi64x(
	    (long long)(reverse ? 2 * job->text->layout.size - SELECT_LETTERS - gathered->first
				: gathered->first));
	const __m256i key_mask = _mm256_set1_epi64x((long long)high_bits(2 * format->key_letters));
	const __m256i room =
	    _mm256_set1_epi64x((long long)format->key_letters << format->room_shift);
	const __m256i before_key = _mm256_set1_epi64x(2 + 2 * job->prefix_letters),
		      after_prefix = _mm256_set1_epi64x(64 - 2 * job->prefix_letters);
	const __m256i left_shift = _mm256_set1_epi64x(format->left_shift),
		      three = _mm256_set1_epi64x(3);
	const __m256i highest_first =
	    _mm256_broadcastsi128_si256(_mm_set_epi64x(0x08090a0b0c0d0e0f, 0x0001020304050607));
	const uint8_t *bytes = job->text->letters + gathered->first / 4 - (reverse ? 6 : 1);
	const size_t count = gathered->count, lead = reverse ? 0 : 3;
	uint16_t *offsets = gathered->offsets;

	store_le64(offsets + count, 0);
	for (size_t i = 0; i < count; i += 4) {
		const __m256i offset =
		    _mm256_cvtepu16_epi64(_mm_loadl_epi64((const void *)(offsets + i)));
		const __m256i skipped = reverse
		    ? _mm256_andnot_si256(offset, three)
		    : _mm256_and_si256(_mm256_add_epi64(offset, three), three);
		__m256i window =
		    _mm256_set1_epi64x((long long)load_le64(bytes + (offsets[i] + lead) / 4));

		window = _mm256_blend_epi32(window,
		    _mm256_set1_epi64x((long long)load_le64(bytes + (offsets[i + 1] + lead) / 4)),
		    0x0c);
		window = _mm256_blend_epi32(window,
		    _mm256_set1_epi64x((long long)load_le64(bytes + (offsets[i + 2] + lead) / 4)),
		    0x30);
		window = _mm256_blend_epi32(window,
		    _mm256_set1_epi64x((long long)load_le64(bytes + (offsets[i + 3] + lead) / 4)),
		    0xc0);
		window = _mm256_sllv_epi64(
		    reverse ? turn_bytes_avx2(window) : _mm256_shuffle_epi8(window, highest_first),
		    _mm256_add_epi64(skipped, skipped));
		const __m256i key =
		    _mm256_and_si256(_mm256_sllv_epi64(window, before_key), key_mask);
		const __m256i left = _mm256_sllv_epi64(_mm256_srli_epi64(window, 62), left_shift);
		const __m256i position =
		    reverse ? _mm256_sub_epi64(origin, offset) : _mm256_add_epi64(origin, offset);

		_mm_storeu_si128((void *)(gathered->buckets + i),
		    _mm256_castsi256_si128(_mm256_permutevar8x32_epi32(
			_mm256_srlv_epi64(_mm256_slli_epi64(window, 2), after_prefix),
			_mm256_setr_epi32(0, 2, 4, 6, 0, 0, 0, 0))));
		_mm256_storeu_si256((void *)(gathered->items + i),
		    _mm256_or_si256(_mm256_or_si256(key, room), _mm256_or_si256(left, position)));
	}
	return count;
}

TARGET_AVX2 static size_t
gather_avx2(const struct job *job, struct gathered *gathered)
{
	const size_t count = gathered->reverse ? gather_four(job, gathered, true)
					       : gather_four(job, gathered, false);

	return !gathered->mending ? count
	    : gathered->reverse   ? mend_items(job, gathered, true)
				  : mend_items(job, gathered, false);
}
#endif

size_t
gather_items(const struct job *job, struct gathered *gathered)
{
#ifdef HAVE_X86_VECTORS
	if (machine_vector_level() >= VECTOR_AVX2 && job->format.bits == 2)
		return (machine_vector_level() >= VECTOR_AVX512 ? gather_avx512 : gather_avx2)(
		    job, gathered);
#endif
	return gather_any(job, gathered);
}
