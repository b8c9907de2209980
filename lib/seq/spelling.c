#include "seq/spelling.h"

#include <ctype.h>
#include <stdlib.h>

#include "base/machine.h"

#ifdef HAVE_X86_VECTORS
#include <immintrin.h>
#endif

static bool
is_awkward(uint32_t symbol, enum alphabet_kind kind)
{
	if (kind == ALPHABET_BYTES && (symbol == ' ' || symbol > 0x7f))
		return true;
	return symbol < ' ' || symbol == 0x7f || symbol == '\\';
}

void
spelling_init(struct spelling *spelling, const struct alphabet *alphabet)
{
	*spelling = (struct spelling){.single = true};
	for (unsigned code = 0; code < alphabet->size; code++) {
		uint32_t symbol = alphabet->symbols[code];

		if (is_awkward(symbol, alphabet->kind)) {
			escape_byte((uint8_t)symbol, spelling->bytes[code]);
			spelling->sizes[code] = ESCAPE_SIZE;
		} else {
			spelling->sizes[code] = (uint8_t)utf8_encode(symbol, spelling->bytes[code]);
		}
		spelling->single &= spelling->sizes[code] == 1;
	}
	spelling->few = spelling->single && alphabet->size <= sizeof(spelling->first_bytes);
	for (size_t code = 0; code < sizeof(spelling->first_bytes); code++)
		spelling->first_bytes[code] = spelling->bytes[code][0];
}

#ifdef HAVE_X86_VECTORS
/* For at least 16 letters; the last step may overlap the one before. */
TARGET_AVX2 static void
spell_few(const struct spelling *spelling, const uint8_t *codes, size_t count, uint8_t *out)
{
	const __m128i table = _mm_loadu_si128((const void *)spelling->first_bytes);

	for (size_t done = 0; done < count; done += sizeof(table)) {
		size_t at = min_u64(done, count - sizeof(table));

		_mm_storeu_si128((void *)(out + at),
		    _mm_shuffle_epi8(table, _mm_loadu_si128((const void *)(codes + at))));
	}
}
#endif

int
spelling_append(
    struct buffer *to, const struct spelling *spelling, const uint8_t *codes, size_t count)
{
	if (buffer_reserve(to, spelling->single ? count : count * ESCAPE_SIZE))
		return -1;
	uint8_t *out = to->data + to->size;

#ifdef HAVE_X86_VECTORS
	if (spelling->few && count >= sizeof(__m128i) && machine_vector_level() >= VECTOR_AVX2) {
		spell_few(spelling, codes, count, out);
		to->size += count;
		return 0;
	}
#endif
	if (spelling->single) {
		for (size_t i = 0; i < count; i++)
			*out++ = spelling->bytes[codes[i]][0];
	} else {
		for (size_t i = 0; i < count; i++) {
			memcpy(out, spelling->bytes[codes[i]], ESCAPE_SIZE);
			out += spelling->sizes[codes[i]];
		}
	}
	to->size = (size_t)(out - to->data);
	return 0;
}

static int
append_escaped(struct buffer *to, uint8_t byte)
{
	uint8_t escaped[ESCAPE_SIZE];

	escape_byte(byte, escaped);
	return buffer_append(to, escaped, sizeof(escaped));
}

int
spelling_append_word(struct buffer *to, const struct spelling *spelling, const uint8_t *codes,
    size_t count, enum escape_rule rule)
{
	uint8_t first = count ? spelling->bytes[codes[0]][0] : 0;
	bool escaped = first == '>' || (rule == ESCAPE_CELL && escape_starts_formula(first));

	if (escaped && append_escaped(to, first))
		return -1;
	return spelling_append(to, spelling, codes + escaped, count - escaped);
}

int
spelling_append_run(
    struct buffer *to, const struct spelling *spelling, uint8_t code, uint64_t count)
{
	uint8_t first = spelling->bytes[code][0];
	bool escaped = first == ' ' || first == '^' || first == '>';

	if (escaped ? append_escaped(to, first) : spelling_append(to, spelling, &code, 1))
		return -1;
	if (count == 1)
		return 0;
	return buffer_byte(to, '^') ? -1 : buffer_decimal(to, count);
}

size_t
spelling_parse(const uint8_t *from, size_t size, enum alphabet_kind kind, uint32_t *symbol)
{
	if (size >= ESCAPE_SIZE && from[0] == '\\' && from[1] == 'x' && isxdigit(from[2]) &&
	    isxdigit(from[3])) {
		const char digits[] = {(char)from[2], (char)from[3], '\0'};

		*symbol = (uint32_t)strtoul(digits, NULL, 16);
		return ESCAPE_SIZE;
	}
	if (kind != ALPHABET_BYTES || size == 0)
		return utf8_decode(from, size, symbol);
	*symbol = from[0];
	return 1;
}
