/* Turning codes into printed letters, and printed letters back into symbols. */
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
	*spelling =
	    (struct spelling){alphabet_bits(alphabet), .spaced = alphabet->kind == ALPHABET_TOKENS};
	if (spelling->spaced || alphabet_is_wide(alphabet)) {
		spelling->dictionary = alphabet->dictionary;
		return;
	}
	spelling->single = true;
	for (unsigned code = 0; code < alphabet->size; code++) {
		uint32_t symbol = alphabet_symbol(alphabet, code);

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

/* Beside the awkward bytes it escapes `also`, and the first byte if `escape_first`. */
static int
append_entry(struct buffer *to, struct letter letter, bool escape_first, uint8_t also)
{
	if (buffer_reserve(to, letter.size * ESCAPE_SIZE))
		return -1;
	for (size_t i = 0; i < letter.size; i++) {
		const uint8_t byte = letter.bytes[i];

		if (is_awkward(byte, ALPHABET_TEXT) || byte == also || (i == 0 && escape_first)) {
			escape_byte(byte, to->data + to->size);
			to->size += ESCAPE_SIZE;
		} else {
			to->data[to->size++] = byte;
		}
	}
	return 0;
}

static int
append_entries(struct buffer *to, const struct spelling *spelling, const uint8_t *codes,
    size_t count, bool escape_first)
{
	for (size_t i = 0; i < count; i++)
		if ((i && spelling->spaced && buffer_byte(to, ' ')) ||
		    append_entry(to,
			dictionary_letter(spelling->dictionary, code_get(codes, spelling->bits, i)),
			escape_first && i == 0, 0))
			return -1;
	return 0;
}

int
spelling_append(
    struct buffer *to, const struct spelling *spelling, const uint8_t *codes, size_t count)
{
	if (spelling->dictionary)
		return append_entries(to, spelling, codes, count, false);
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

int
spelling_append_more(
    struct buffer *to, const struct spelling *spelling, const uint8_t *codes, size_t count)
{
	return count && spelling->spaced && buffer_byte(to, ' ')
	    ? -1
	    : spelling_append(to, spelling, codes, count);
}

static uint8_t
first_byte(const struct spelling *spelling, unsigned code)
{
	return *(spelling->dictionary ? dictionary_letter(spelling->dictionary, code).bytes
				      : spelling->bytes[code]);
}

int
spelling_append_word(struct buffer *to, const struct spelling *spelling, const uint8_t *codes,
    size_t count, enum escape_rule rule)
{
	uint8_t first = count ? first_byte(spelling, code_get(codes, spelling->bits, 0)) : 0;
	bool escaped = first == '>' || (rule == ESCAPE_CELL && escape_starts_formula(first));

	if (spelling->dictionary)
		return append_entries(to, spelling, codes, count, escaped);
	if (escaped && append_entry(to, (struct letter){&first, 1}, true, 0))
		return -1;
	return spelling_append(to, spelling, codes + escaped, count - escaped);
}

int
spelling_append_run(
    struct buffer *to, const struct spelling *spelling, unsigned code, uint64_t count)
{
	uint8_t first = first_byte(spelling, code);
	bool escaped = first == ' ' || first == '^' || first == '>';
	const struct letter letter = spelling->dictionary
	    ? dictionary_letter(spelling->dictionary, code)
	    : (struct letter){&first, 1};

	if (spelling->dictionary || escaped
		? append_entry(to, letter, escaped, '^')
		: spelling_append(to, spelling, &(uint8_t){(uint8_t)code}, 1))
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

ssize_t
spelling_parse_token(const uint8_t *from, size_t size, uint8_t stop, struct buffer *token)
{
	size_t used = 0;

	for (token->size = 0; used < size && !ends_token(from[used]) && from[used] != stop;) {
		uint32_t byte;

		used += spelling_parse(from + used, size - used, ALPHABET_BYTES, &byte);
		if (buffer_byte(token, (uint8_t)byte))
			return -1;
	}
	return (ssize_t)used;
}
