/* Classifies bytes by a table, and takes the slow way only for those that the table stops at. */
#include "seqio/encoder.h"

#include <ctype.h>

#include "base/escape.h"

enum { DOS_END_OF_FILE = 0x1a };

static bool
is_syntax(const struct encoder *encoder, uint8_t byte)
{
	return encoder->dialect == DIALECT_FASTA && (byte == '>' || byte == ';');
}

/* A byte's entry in the table: its code, or a class of translate.h. */
static uint8_t
classify(const struct encoder *encoder, uint8_t byte, bool skip_lowercase)
{
	const struct alphabet *alphabet = &encoder->text->alphabet;
	int code = alphabet_typed_code(alphabet, byte);

	if (byte == '\n' || byte == '\r')
		return encoder->dialect == DIALECT_READ ? CLASS_BREAK : CLASS_DROP;
	if (byte > 0x7f || code >= CLASS_BREAK || alphabet_is_wide(alphabet) ||
	    (byte == '>' && is_syntax(encoder, byte)))
		return CLASS_STOP;
	if (code >= 0)
		return skip_lowercase && islower(byte) ? CLASS_BREAK : (uint8_t)code;
	if (alphabet->kind == ALPHABET_TEXT || is_syntax(encoder, byte))
		return CLASS_STOP;
	if (!encoder->drops_layout)
		return byte ? CLASS_BREAK : CLASS_STOP;
	if (isspace(byte) || isdigit(byte) || byte == '-' || byte == DOS_END_OF_FILE ||
	    (byte == '.' && encoder->dialect != DIALECT_READ))
		return CLASS_DROP;
	return iscntrl(byte) ? CLASS_STOP : CLASS_BREAK;
}

/* Whether a byte is a break that sequences hardly have, but prose and other formats do. */
static bool
is_odd(const struct encoder *encoder, uint8_t byte)
{
	const struct alphabet *alphabet = &encoder->text->alphabet;

	if (encoder->dialect == DIALECT_READ || !encoder->drops_layout ||
	    encoder->table[byte] != CLASS_BREAK)
		return false;
	if (alphabet->kind == ALPHABET_LETTERS)
		return byte == '@' || byte == '+';
	return ispunct(byte) ? !strchr("*?~;", byte)
			     : alphabet_has_strands(alphabet) && strchr("EFIJLOPQZ", toupper(byte));
}

static void
set_stop(struct encoder *encoder, uint8_t byte, enum stop stop)
{
	encoder->table[byte] = CLASS_STOP;
	encoder->stops[byte] = (uint8_t)stop;
}

/* The table sends a gap the slow way, to append_character, until one has been met. */
void
encoder_watch_gaps(struct encoder *encoder)
{
	for (const char *gap = "-."; *gap; gap++)
		if (encoder->table[(uint8_t)*gap] == CLASS_DROP)
			set_stop(encoder, (uint8_t)*gap, STOP_NONE);
}

void
encoder_stop_at_gaps(struct encoder *encoder, const char *bytes)
{
	for (; *bytes; bytes++)
		if (encoder->table[(uint8_t)*bytes] == CLASS_DROP)
			set_stop(encoder, (uint8_t)*bytes, STOP_GAP);
}

void
encoder_init(struct encoder *encoder, struct text *text, enum dialect dialect, bool skip_lowercase)
{
	enum alphabet_kind kind = text->alphabet.kind;

	encoder->text = text;
	encoder->dialect = dialect;
	encoder->drops_layout =
	    dialect != DIALECT_LINE || (kind != ALPHABET_TEXT && kind != ALPHABET_LETTERS);
	encoder->ignoring = encoder->met_gap = false;
	encoder->letters = encoder->breaks = 0;
	encoder->translator = translator_for(machine_vector_level());
	for (size_t i = 0; i < sizeof(encoder->table); i++) {
		const uint8_t byte = (uint8_t)i;

		encoder->table[byte] = classify(encoder, byte, skip_lowercase);
		encoder->stops[byte] =
		    encoder->table[byte] == CLASS_STOP && is_syntax(encoder, byte) ? STOP_SYNTAX
										   : STOP_NONE;
		if (is_odd(encoder, byte))
			set_stop(encoder, byte, STOP_ODD);
	}
}

static int
append_letters(struct encoder *encoder, const uint8_t *codes, size_t count)
{
	encoder->letters += count;
	if (encoder->text->bits != 2 || !encoder->translator.pack)
		return text_append_codes(encoder->text, codes, count);
	encoder->translator.pack(codes, count, encoder->packed);
	return text_append_packed(encoder->text, encoder->packed, 0, count);
}

/* Appends the codes and breaks that have gathered. */
static int
flush(struct encoder *encoder, uint8_t **end)
{
	const uint8_t *at = encoder->codes;

	while (at < *end && !encoder->ignoring) {
		const uint8_t *gap = memchr(at, CLASS_BREAK, (size_t)(*end - at));

		if (append_letters(encoder, at, (size_t)((gap ? gap : *end) - at)))
			return -1;
		if (!gap)
			break;
		for (at = gap; at < *end && *at == CLASS_BREAK;)
			at++;
		encoder->breaks += (size_t)(at - gap);
		if (text_append_breaks(encoder->text, (size_t)(at - gap)))
			return -1;
	}
	*end = encoder->codes;
	return 0;
}

/* What a word processor or a web page leaves in pasted sequence: wide and hidden blanks, dashes. */
static bool
is_typographic(uint32_t symbol)
{
	return symbol == 0xa0 || symbol == 0xad || (symbol >= 0x2000 && symbol <= 0x2015) ||
	    symbol == 0x202f || symbol == 0x2060 || symbol == 0x3000 || symbol == 0xfeff;
}

/* Takes one character that the table could not.  HALT_END means that it was taken. */
static enum halt
append_character(struct encoder *encoder, uint32_t symbol, uint8_t **out)
{
	int code = alphabet_code(&encoder->text->alphabet, symbol);

	if (code >= CLASS_BREAK) {
		if (flush(encoder, out) ||
		    (!encoder->ignoring && append_letters(encoder, &(uint8_t){(uint8_t)code}, 1)))
			return HALT_ERROR;
	} else if (code >= 0) {
		*(*out)++ = (uint8_t)code;
	} else if (symbol == '-' || symbol == '.') {
		encoder->met_gap = true;
		encoder->table[symbol] = CLASS_DROP;
	} else if (symbol <= 0x7f) {
		return HALT_BINARY;
	} else if (!encoder->drops_layout || !is_typographic(symbol)) {
		*(*out)++ = CLASS_BREAK;
	}
	return HALT_END;
}

/* As append_character, for a growing alphabet.  The table serves only while that is narrow. */
static enum halt
append_to_text(struct encoder *encoder, struct letter character, uint8_t **out)
{
	struct text *text = encoder->text;

	if (encoder->ignoring)
		return HALT_END;
	int code = alphabet_find(&text->alphabet, character);

	if (code >= 0 && code < CLASS_BREAK && !alphabet_is_wide(&text->alphabet)) {
		*(*out)++ = (uint8_t)code;
		return HALT_END;
	}
	const bool is_new = code < 0;

	if (flush(encoder, out) ||
	    (is_new ? (code = text_append_letter(text, character))
		    : text_append_code(text, (unsigned)code)) < 0)
		return HALT_ERROR;
	encoder->letters++;
	if (character.size == 1 && code < CLASS_BREAK && !alphabet_is_wide(&text->alphabet))
		encoder->table[character.bytes[0]] = (uint8_t)code;
	for (size_t byte = 0; is_new && code == NARROW_LETTERS && byte < sizeof(encoder->table);
	     byte++)
		if (encoder->table[byte] < CLASS_BREAK)
			encoder->table[byte] = CLASS_STOP;
	return HALT_END;
}

enum halt
encoder_append(struct encoder *encoder, const uint8_t *data, size_t size, size_t *used)
{
	uint8_t *out = encoder->codes;
	enum halt halt = HALT_END;
	size_t at = 0;

	while (at < size && halt == HALT_END) {
		size_t room = (size_t)(encoder->codes + ENCODER_CHUNK - out);
		uint32_t symbol;

		if (room < ENCODER_CHUNK / 8) {
			halt = flush(encoder, &out) ? HALT_ERROR : HALT_END;
		} else if (encoder->table[data[at]] != CLASS_STOP) {
			at += encoder->translator.translate(
			    encoder->table, data + at, min_u64(size - at, room), &out);
		} else if (encoder->stops[data[at]]) {
			halt = HALT_BYTE;
		} else {
			size_t width = utf8_decode(data + at, size - at, &symbol);

			halt = !width ? HALT_UTF8
			    : encoder->text->growing
			    ? append_to_text(encoder, (struct letter){data + at, width}, &out)
			    : append_character(encoder, symbol, &out);
			at += halt == HALT_END ? width : 0;
		}
	}
	*used = at;
	return halt == HALT_ERROR || flush(encoder, &out) ? HALT_ERROR : halt;
}
