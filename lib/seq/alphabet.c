#include "seq/alphabet.h"

#include <string.h>
#include <strings.h>

#include "base/escape.h"

static const struct {
	const char *name, *letters;
} kinds[] = {
    [ALPHABET_UNKNOWN] = {"unknown", ""},
    [ALPHABET_DNA] = {"dna", "ACGT"},
    [ALPHABET_RNA] = {"rna", "ACGU"},
    [ALPHABET_PROTEIN] = {"protein", "ACDEFGHIKLMNPQRSTVWY"},
    [ALPHABET_TEXT] = {"text", ""},
    [ALPHABET_BYTES] = {"bytes", ""},
    [ALPHABET_LETTERS] = {"letters", ""},
};

void
alphabet_init(struct alphabet *alphabet, enum alphabet_kind kind)
{
	*alphabet = (struct alphabet){.kind = kind};
	for (const char *letter = kinds[kind].letters; *letter; letter++)
		alphabet->symbols[alphabet->size++] = (uint8_t)*letter;
	if (kind == ALPHABET_BYTES)
		for (; alphabet->size < ALPHABET_MAX; alphabet->size++)
			alphabet->symbols[alphabet->size] = alphabet->size;
}

int
alphabet_from_name(struct alphabet *alphabet, const char *name)
{
	for (enum alphabet_kind kind = ALPHABET_DNA; kind <= ALPHABET_BYTES; kind++)
		if (!strcasecmp(name, kinds[kind].name)) {
			alphabet_init(alphabet, kind);
			return 0;
		}
	return fail_usage("--alphabet: '%s' is not one of dna, rna, protein, text, bytes", name);
}

int
alphabet_from_letters(struct alphabet *alphabet, const char *letters)
{
	uint8_t new_code[ALPHABET_MAX];
	size_t left = strlen(letters);

	if (!left)
		return fail_usage("--letters: give at least one letter");
	alphabet_init(alphabet, ALPHABET_LETTERS);
	while (left) {
		uint32_t symbol;
		size_t size = utf8_decode((const uint8_t *)letters, left, &symbol);

		if (!size)
			return fail_usage("--letters: the letters are not UTF-8");
		if (symbol == '\n' || symbol == '\r')
			return fail_usage("--letters: a line end cannot be a letter; try -a bytes");
		if (alphabet_add(alphabet, symbol) < 0)
			return fail_usage(
			    "--letters: an alphabet has at most %d letters", ALPHABET_MAX);
		letters += size;
		left -= size;
	}
	alphabet_sort(alphabet, new_code);
	return 0;
}

const char *
alphabet_name(const struct alphabet *alphabet)
{
	return kinds[alphabet->kind].name;
}

bool
alphabet_equal(const struct alphabet *a, const struct alphabet *b)
{
	return a->size == b->size && (a->kind == ALPHABET_BYTES) == (b->kind == ALPHABET_BYTES) &&
	    !memcmp(a->symbols, b->symbols, a->size * sizeof(a->symbols[0]));
}

unsigned
alphabet_bits(const struct alphabet *alphabet)
{
	return alphabet->size <= 4 ? 2 : bit_width(alphabet->size - 1);
}

bool
alphabet_has_strands(const struct alphabet *alphabet)
{
	const uint32_t *symbols = alphabet->symbols;

	if (alphabet->kind == ALPHABET_TEXT || alphabet->size != 4 ||
	    (symbols[0] != 'A' && symbols[0] != 'a'))
		return false;
	uint32_t shift = symbols[0] - 'A';

	return symbols[1] == 'C' + shift && symbols[2] == 'G' + shift &&
	    (symbols[3] == 'T' + shift || symbols[3] == 'U' + shift);
}

int
alphabet_need_strands(const struct alphabet *alphabet, const char *option)
{
	if (alphabet_has_strands(alphabet))
		return 0;
	return fail_usage(
	    "%s needs DNA or RNA, but the alphabet is %s", option, alphabet_name(alphabet));
}

int
alphabet_code(const struct alphabet *alphabet, uint32_t symbol)
{
	for (unsigned code = 0; code < alphabet->size; code++)
		if (alphabet->symbols[code] == symbol)
			return (int)code;
	return -1;
}

int
alphabet_typed_code(const struct alphabet *alphabet, uint32_t symbol)
{
	bool nucleic = alphabet->kind == ALPHABET_DNA || alphabet->kind == ALPHABET_RNA;

	if ((nucleic || alphabet->kind == ALPHABET_PROTEIN) && symbol >= 'a' && symbol <= 'z')
		symbol -= 'a' - 'A';
	if (nucleic && (symbol == 'T' || symbol == 'U'))
		return 3;
	return alphabet_code(alphabet, symbol);
}

int
alphabet_add(struct alphabet *alphabet, uint32_t symbol)
{
	int code = alphabet_code(alphabet, symbol);

	if (code >= 0 || alphabet->size == ALPHABET_MAX)
		return code;
	alphabet->symbols[alphabet->size] = symbol;
	return (int)alphabet->size++;
}

void
alphabet_sort(struct alphabet *alphabet, uint8_t new_code[ALPHABET_MAX])
{
	const struct alphabet old = *alphabet;

	memset(new_code, 0, ALPHABET_MAX);
	for (unsigned code = 0; code < old.size; code++) {
		for (unsigned other = 0; other < old.size; other++)
			if (old.symbols[other] < old.symbols[code])
				new_code[code]++;
		alphabet->symbols[new_code[code]] = old.symbols[code];
	}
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
		if (stream_write_number(writer, alphabet->symbols[code]))
			return -1;
	return 0;
}

static bool
has_fixed_letters(enum alphabet_kind kind)
{
	return kind != ALPHABET_TEXT && kind != ALPHABET_LETTERS;
}

int
alphabet_read(struct stream_reader *reader, struct alphabet *alphabet, bool *both_strands)
{
	uint64_t kind, bits, strands, size, symbol;
	struct alphabet standard;

	if (stream_read_bounded(reader, ALPHABET_LETTERS, "the alphabet's kind", &kind) ||
	    stream_read_bounded(reader, 8, "the letter width", &bits) ||
	    stream_read_bounded(reader, 2, "the number of strands", &strands) ||
	    stream_read_bounded(reader, ALPHABET_MAX, "the alphabet's size", &size))
		return -1;
	*alphabet = (struct alphabet){.kind = (enum alphabet_kind)kind, .size = (unsigned)size};
	for (unsigned code = 0; code < size; code++) {
		if (stream_read_number(reader, &symbol))
			return -1;
		if (!utf8_can_encode(symbol) || (code && symbol <= alphabet->symbols[code - 1]))
			return stream_damaged(reader, "the alphabet's letters are wrong");
		alphabet->symbols[code] = (uint32_t)symbol;
	}
	alphabet_init(&standard, alphabet->kind);
	*both_strands = strands == 2;
	if (kind == ALPHABET_UNKNOWN || bits != alphabet_bits(alphabet) || strands == 0 ||
	    (kind == ALPHABET_LETTERS && size == 0) ||
	    (has_fixed_letters(alphabet->kind) && !alphabet_equal(alphabet, &standard)) ||
	    (*both_strands && !alphabet_has_strands(alphabet)))
		return stream_damaged(reader, "the alphabet is inconsistent");
	return 0;
}
