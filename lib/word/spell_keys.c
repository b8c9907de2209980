/* Short words as lines of text, in batches: the path that nearly all of a genome's words take. */
#include "word/private.h"

#include "base/machine.h"

#ifdef HAVE_X86_VECTORS
#include <immintrin.h>
#endif

/* The bytes that writing one word may touch. */
enum { WORD_ROOM = 32 };

static uint8_t *
spell_by_quads(const struct report *report, const uint64_t *keys, size_t count, uint8_t *out)
{
	for (size_t i = 0; i < count; i++) {
		uint64_t word = key_letters(keys[i]);

#pragma GCC unroll 7
		for (unsigned quad = 0; quad < KEY_LETTER_BITS / 8; quad++)
			memcpy(out + 4 * quad, report->quads[word >> (56 - 8 * quad) & 0xff], 4);
		out += key_length(keys[i]);
		*out++ = '\n';
	}
	return out;
}

static uint8_t *
spell_by_letters(const struct report *report, const uint64_t *keys, size_t count, uint8_t *out)
{
	unsigned bits = report->bits;

	for (size_t i = 0; i < count; i++) {
		uint64_t word = key_letters(keys[i]);

		for (unsigned left = key_length(keys[i]); left; left--, word <<= bits)
			*out++ = report->spelling.bytes[word >> (64 - bits)][0];
		*out++ = '\n';
	}
	return out;
}

#ifdef HAVE_X86_VECTORS
/*
 * For two bits a letter.  Each byte of a word is copied to the places of its four letters.  There a
 * half of it, with the other letter in that half masked out, picks a byte from the table.
 */
TARGET_AVX2 static uint8_t *
spell_avx2(const struct report *report, const uint64_t *keys, size_t count, uint8_t *out)
{
	uint8_t places[WORD_ROOM], letters[WORD_ROOM];

	for (unsigned i = 0; i < WORD_ROOM; i++) {
		places[i] = (uint8_t)(7 - i / 4);
		letters[i] = report->letter_bytes[(i | i >> 2) & 3];
	}
	const __m256i copies = _mm256_loadu_si256((const void *)places),
		      table = _mm256_loadu_si256((const void *)letters);

	for (size_t i = 0; i < count; i++) {
		const uint64_t key = keys[i];
		const __m256i bytes =
		    _mm256_shuffle_epi8(_mm256_set1_epi64x((long long)key_letters(key)), copies);
		const __m256i halves = _mm256_blend_epi16(_mm256_srli_epi16(bytes, 4), bytes, 0xaa);

		_mm256_storeu_si256((void *)out,
		    _mm256_shuffle_epi8(
			table, _mm256_and_si256(halves, _mm256_set1_epi16(0x030c))));
		out += key_length(key);
		*out++ = '\n';
	}
	return out;
}

TARGET_AVX512 static uint8_t *
spell_avx512(const struct report *report, const uint64_t *keys, size_t count, uint8_t *out)
{
	uint8_t offsets[WORD_ROOM];

	for (unsigned i = 0; i < WORD_ROOM; i++)
		offsets[i] = (uint8_t)(64 - (i + 1) * report->bits);
	const __m256i shifts = _mm256_loadu_si256((const void *)offsets);
	const __m256i letters = _mm256_loadu_si256((const void *)report->letter_bytes);

	for (size_t i = 0; i < count; i++) {
		uint64_t word = key_letters(keys[i]);
		__m256i codes =
		    _mm256_multishift_epi64_epi8(shifts, _mm256_set1_epi64x((long long)word));

		_mm256_storeu_si256((void *)out, _mm256_permutexvar_epi8(codes, letters));
		out += key_length(keys[i]);
		*out++ = '\n';
	}
	return out;
}
#endif

static uint8_t *
spell(const struct report *report, const uint64_t *keys, size_t count, uint8_t *out)
{
#ifdef HAVE_X86_VECTORS
	if (report->bits <= 5 && machine_vector_level() >= VECTOR_AVX512)
		return spell_avx512(report, keys, count, out);
	if (report->bits == 2 && machine_vector_level() >= VECTOR_AVX2)
		return spell_avx2(report, keys, count, out);
#endif
	return (report->bits == 2 ? spell_by_quads : spell_by_letters)(report, keys, count, out);
}

int
spell_keys(struct emitter *emitter, const uint64_t *keys, size_t count)
{
	struct buffer *to = &emitter->pending;

	if (buffer_reserve(to, count * WORD_ROOM))
		return -1;
	to->size = (size_t)(spell(emitter->report, keys, count, to->data + to->size) - to->data);
	return 0;
}
