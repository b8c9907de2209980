/* Short words that come packed, in batches: the fast path, which nearly all of a genome's take. */
#include "word/emitter.h"

#include "base/machine.h"
#include "seq/text.h"
#include "word/report_state.h"

#ifdef HAVE_X86_VECTORS
#include <immintrin.h>
#endif

enum {
	BATCH = 512,
	WORD_ROOM = 32 /* the bytes that writing one word may touch */
};

ALWAYS_INLINE unsigned
length_of(uint64_t word)
{
	return (unsigned)(word & low_bits(PACKED_LENGTH_BITS));
}

static size_t
filter(const struct query *query, const uint64_t *words, size_t count, uint64_t *kept)
{
	size_t size = 0;

	for (size_t i = 0; i < count; i++) {
		uint64_t word = words[i];
		unsigned length = length_of(word);
		bool wanted = query_takes_length(query, length);

		if (query->canonical)
			wanted &= word >> (64 - 2 * length) <=
			    (reverse_complement(word) & low_bits(2 * length));
		kept[size] = word;
		size += wanted;
	}
	return size;
}

static uint8_t *
write_entries(struct emitter *emitter, const uint64_t *words, size_t count, uint8_t *out)
{
	unsigned bits = emitter->report->bits;
	uint64_t letters = 0;

	for (size_t i = 0; i < count; i++) {
		unsigned length = length_of(words[i]);

		store_be64(out, (uint64_t)length << 57 | words[i] >> 8);
		out += 1 + (length * bits + 7) / 8;
		letters += length;
	}
	emitter->words += count;
	emitter->letters += letters;
	return out;
}

static uint8_t *
spell_by_quads(const struct report *report, const uint64_t *words, size_t count, uint8_t *out)
{
	for (size_t i = 0; i < count; i++) {
		uint64_t word = words[i];

#pragma GCC unroll 7
		for (unsigned quad = 0; quad < PACKED_LETTER_BITS / 8; quad++)
			memcpy(out + 4 * quad, report->quads[word >> (56 - 8 * quad) & 0xff], 4);
		out += length_of(word);
		*out++ = '\n';
	}
	return out;
}

static uint8_t *
spell_by_letters(const struct report *report, const uint64_t *words, size_t count, uint8_t *out)
{
	unsigned bits = report->bits;

	for (size_t i = 0; i < count; i++) {
		uint64_t word = words[i];

		for (unsigned left = length_of(word); left; left--, word <<= bits)
			*out++ = report->spelling.bytes[word >> (64 - bits)][0];
		*out++ = '\n';
	}
	return out;
}

#ifdef HAVE_X86_VECTORS
TARGET_AVX512 static uint8_t *
spell_avx512(const struct report *report, const uint64_t *words, size_t count, uint8_t *out)
{
	uint8_t offsets[WORD_ROOM];

	for (unsigned i = 0; i < WORD_ROOM; i++)
		offsets[i] = (uint8_t)(64 - (i + 1) * report->bits);
	const __m256i shifts = _mm256_loadu_si256((const void *)offsets);
	const __m256i letters = _mm256_loadu_si256((const void *)report->letter_bytes);

	for (size_t i = 0; i < count; i++) {
		uint64_t word = words[i];
		__m256i codes =
		    _mm256_multishift_epi64_epi8(shifts, _mm256_set1_epi64x((long long)word));

		_mm256_storeu_si256((void *)out, _mm256_permutexvar_epi8(codes, letters));
		out += length_of(word);
		*out++ = '\n';
	}
	return out;
}
#endif

static uint8_t *
spell(const struct report *report, const uint64_t *words, size_t count, uint8_t *out)
{
#ifdef HAVE_X86_VECTORS
	if (report->bits <= 5 && machine_vector_level() >= VECTOR_AVX512)
		return spell_avx512(report, words, count, out);
#endif
	return (report->bits == 2 ? spell_by_quads : spell_by_letters)(report, words, count, out);
}

static int
write_one_by_one(struct emitter *emitter, const uint64_t *words, size_t count)
{
	uint8_t codes[PACKED_LETTER_BITS];

	for (size_t i = 0; i < count; i++) {
		unpack_letters(words[i], emitter->report->bits, length_of(words[i]), codes);
		if (emitter_write(emitter, codes, length_of(words[i]), NULL, NULL))
			return -1;
	}
	return 0;
}

static int
write_batch(struct emitter *emitter, const uint64_t *words, size_t count)
{
	struct buffer *to = &emitter->pending;
	enum format format = emitter->query->format;

	if (format_is_tally(format)) {
		emitter->tally.total += count;
		for (size_t i = 0; format == FORMAT_HISTOGRAM && i < count; i++)
			emitter->tally.short_words[length_of(words[i])]++;
		return 0;
	}
	if (format != FORMAT_BIN && (format != FORMAT_TEXT || !emitter->report->plain_letters))
		return write_one_by_one(emitter, words, count);
	if (buffer_reserve(to, count * WORD_ROOM))
		return -1;
	uint8_t *out = to->data + to->size;

	out = format == FORMAT_BIN ? write_entries(emitter, words, count, out)
				   : spell(emitter->report, words, count, out);
	to->size = (size_t)(out - to->data);
	return emitter_pass_on(emitter);
}

int
emit_packed(struct emitter *emitter, const uint64_t *words, size_t count)
{
	const struct query *query = emitter->query;
	bool filtered =
	    query->canonical || query->min_length > 1 || query->max_length < PACKED_LETTER_BITS;
	uint64_t kept[BATCH];

	for (size_t done = 0; done < count; done += BATCH) {
		size_t size = min_u64(count - done, BATCH);

		if (filtered ? write_batch(emitter, kept, filter(query, words + done, size, kept))
			     : write_batch(emitter, words + done, size))
			return -1;
	}
	return 0;
}
