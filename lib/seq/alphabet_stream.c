/* Alphabets in streams, as mawstream(5) gives them. */
#include "seq/alphabet.h"

int
alphabet_write_letter(struct stream_writer *writer, const struct alphabet *alphabet, unsigned code)
{
	if (alphabet->kind != ALPHABET_TOKENS)
		return stream_write_number(writer, alphabet_symbol(alphabet, code));
	const struct letter token = dictionary_letter(alphabet->dictionary, code);

	return stream_write_number(writer, token.size)
	    ? -1
	    : stream_write(writer, token.bytes, token.size);
}

int
alphabet_write(struct stream_writer *writer, const struct alphabet *alphabet, bool both_strands)
{
	if (stream_write_number(writer, alphabet->kind) ||
	    stream_write_number(writer, alphabet_bits(alphabet)) ||
	    stream_write_number(writer, both_strands ? 2 : 1) ||
	    stream_write_number(writer, alphabet->size))
		return -1;
	for (unsigned code = 0; code < alphabet->size; code++)
		if (alphabet_write_letter(writer, alphabet, code))
			return -1;
	return 0;
}

static int
wrong_letters(const struct stream_reader *reader)
{
	return stream_damaged(reader, "the alphabet's letters are wrong");
}

/* `number` is a character, or the size of the token that follows. */
static int
read_open_letter(
    struct stream_reader *reader, struct alphabet *alphabet, uint64_t number, struct buffer *token)
{
	const unsigned size = alphabet->size;
	uint8_t character[UTF8_MAX];
	struct letter letter = {character, 0};

	if (alphabet->kind == ALPHABET_TEXT) {
		letter.size = utf8_encode((uint32_t)number, character);
	} else {
		if (stream_read_append(reader, token, number))
			return -1;
		if (!letter_is_token(letter = (struct letter){token->data, token->size}))
			return wrong_letters(reader);
	}
	if (alphabet_add(alphabet, letter) < 0)
		return -1;
	return alphabet->size > size ? 0 : wrong_letters(reader);
}

int
alphabet_read_letter(struct stream_reader *reader, struct alphabet *alphabet)
{
	struct buffer token = {0};
	uint64_t number;

	if (stream_read_number(reader, &number))
		return -1;
	if (alphabet->kind != ALPHABET_TOKENS && !utf8_can_encode(number))
		return wrong_letters(reader);
	if (!alphabet_is_open(alphabet)) {
		alphabet->symbols[alphabet->size++] = (uint32_t)number;
		return 0;
	}
	int result = read_open_letter(reader, alphabet, number, &token);

	buffer_free(&token);
	return result;
}

static int
read_letters(struct stream_reader *reader, struct alphabet *alphabet, unsigned size)
{
	uint8_t earlier[UTF8_MAX], later[UTF8_MAX];

	for (unsigned code = 0; code < size; code++) {
		if (alphabet_read_letter(reader, alphabet))
			return -1;
		if (code &&
		    letter_compare(alphabet_letter(alphabet, code - 1, earlier),
			alphabet_letter(alphabet, code, later)) >= 0)
			return wrong_letters(reader);
	}
	return 0;
}

int
alphabet_read(struct stream_reader *reader, struct alphabet *alphabet, bool *both_strands)
{
	uint64_t kind, bits, strands, size;
	struct alphabet standard;

	if (stream_read_bounded(reader, ALPHABET_TOKENS, "the alphabet's kind", &kind) ||
	    stream_read_bounded(reader, WIDE_BITS, "the letter width", &bits) ||
	    stream_read_bounded(reader, 2, "the number of strands", &strands))
		return -1;
	alphabet_init(&standard, (enum alphabet_kind)kind);
	alphabet_copy(alphabet, &(struct alphabet){.kind = standard.kind});
	if (stream_read_bounded(reader, alphabet_is_open(alphabet) ? WIDE_LETTERS : NARROW_LETTERS,
		"the alphabet's size", &size) ||
	    read_letters(reader, alphabet, (unsigned)size))
		return -1;
	*both_strands = strands == 2;
	if (kind == ALPHABET_UNKNOWN || bits != alphabet_bits(alphabet) || strands == 0 ||
	    (kind == ALPHABET_LETTERS
		    ? size == 0
		    : !alphabet_is_open(alphabet) && !alphabet_equal(alphabet, &standard)) ||
	    (*both_strands && !alphabet_has_strands(alphabet)))
		return stream_damaged(reader, "the alphabet is inconsistent");
	return 0;
}
