/* The standard alphabets, and turning symbols into codes and back. */
#include "seq/alphabet.h"
#include "base/memory.h"

#include <stdlib.h>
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
    [ALPHABET_TOKENS] = {"tokens", ""},
    [ALPHABET_IUPAC] = {"IUPAC", "ABCDGHKMNRSTVWY"},
};

void
alphabet_init(struct alphabet *alphabet, enum alphabet_kind kind)
{
	*alphabet = (struct alphabet){.kind = kind};
	for (const char *letter = kinds[kind].letters; *letter; letter++)
		alphabet->symbols[alphabet->size++] = (uint8_t)*letter;
	if (kind == ALPHABET_BYTES)
		for (; alphabet->size < NARROW_LETTERS; alphabet->size++)
			alphabet->symbols[alphabet->size] = alphabet->size;
}

void
alphabet_free(struct alphabet *alphabet)
{
	dictionary_release(alphabet->dictionary);
	alphabet->dictionary = NULL;
}

void
alphabet_copy(struct alphabet *alphabet, const struct alphabet *from)
{
	struct dictionary *old = alphabet->dictionary;

	*alphabet = *from;
	dictionary_share(alphabet->dictionary);
	dictionary_release(old);
}

void
alphabet_fix(struct alphabet *alphabet)
{
	for (unsigned code = 0; code < alphabet->size; code++)
		alphabet->symbols[code] = alphabet_symbol(alphabet, code);
	alphabet->kind = ALPHABET_LETTERS;
	alphabet_free(alphabet);
}

int
alphabet_from_name(struct alphabet *alphabet, const char *name)
{
	for (enum alphabet_kind kind = ALPHABET_DNA; kind <= ALPHABET_TOKENS; kind++)
		if (kind != ALPHABET_LETTERS && !strcasecmp(name, kinds[kind].name)) {
			alphabet_init(alphabet, kind);
			return 0;
		}
	return fail_usage(
	    "--alphabet: '%s' is not one of dna, rna, protein, text, tokens, bytes", name);
}

static void
insert_symbol(struct alphabet *alphabet, uint32_t symbol)
{
	unsigned place = alphabet->size++;

	for (; place > 0 && alphabet->symbols[place - 1] > symbol; place--)
		alphabet->symbols[place] = alphabet->symbols[place - 1];
	alphabet->symbols[place] = symbol;
}

int
alphabet_from_letters(struct alphabet *alphabet, const char *letters)
{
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
		const bool known = alphabet_code(alphabet, symbol) >= 0;

		if (!known && alphabet->size == NARROW_LETTERS)
			return fail_usage(
			    "--letters: give at most %d letters; -a text takes any number",
			    NARROW_LETTERS);
		if (!known)
			insert_symbol(alphabet, symbol);
		letters += size;
		left -= size;
	}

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
	uint8_t ours[UTF8_MAX], theirs[UTF8_MAX];
	unsigned code = 0;

	if (a->size != b->size || (a->kind == ALPHABET_BYTES) != (b->kind == ALPHABET_BYTES) ||
	    (a->kind == ALPHABET_TOKENS) != (b->kind == ALPHABET_TOKENS))
		return false;
	if (a->dictionary == b->dictionary)
		return a->dictionary ||
		    !memcmp(a->symbols, b->symbols, a->size * sizeof(a->symbols[0]));
	while (code < a->size &&
	    !letter_compare(alphabet_letter(a, code, ours), alphabet_letter(b, code, theirs)))
		code++;
	return code == a->size;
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

	if (alphabet_is_open(alphabet) || alphabet->size != 4 ||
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
	uint8_t bytes[UTF8_MAX];

	if (alphabet_is_open(alphabet))
		return alphabet_find(alphabet, (struct letter){bytes, utf8_encode(symbol, bytes)});
	for (unsigned code = 0; code < alphabet->size; code++)
		if (alphabet->symbols[code] == symbol)
			return (int)code;
	return -1;
}

int
alphabet_typed_code(const struct alphabet *alphabet, uint32_t symbol)
{
	bool nucleic = alphabet->kind == ALPHABET_DNA || alphabet->kind == ALPHABET_RNA ||
	    alphabet->kind == ALPHABET_IUPAC;

	if ((nucleic || alphabet->kind == ALPHABET_PROTEIN) && symbol >= 'a' && symbol <= 'z')
		symbol -= 'a' - 'A';
	if (nucleic && (symbol == 'T' || symbol == 'U'))
		symbol = alphabet->kind == ALPHABET_RNA ? 'U' : 'T';
	return alphabet_code(alphabet, symbol);
}

/* The one character that the bytes are, or NO_SYMBOL. */
static uint32_t
symbol_of(struct letter letter)
{
	uint32_t symbol = NO_SYMBOL;

	return utf8_decode(letter.bytes, letter.size, &symbol) == letter.size ? symbol : NO_SYMBOL;
}

uint32_t
alphabet_symbol(const struct alphabet *alphabet, unsigned code)
{
	return alphabet->dictionary ? symbol_of(dictionary_letter(alphabet->dictionary, code))
				    : alphabet->symbols[code];
}

struct letter
alphabet_letter(const struct alphabet *alphabet, unsigned code, uint8_t room[UTF8_MAX])
{
	return alphabet->dictionary
	    ? dictionary_letter(alphabet->dictionary, code)
	    : (struct letter){room, utf8_encode(alphabet->symbols[code], room)};
}

int
alphabet_find(const struct alphabet *alphabet, struct letter letter)
{
	if (!alphabet_is_open(alphabet))
		return alphabet_code(alphabet, symbol_of(letter));
	const int code = alphabet->dictionary ? dictionary_find(alphabet->dictionary, letter) : -1;

	return code < (int)alphabet->size ? code : -1;
}

int
alphabet_add(struct alphabet *alphabet, struct letter letter)
{
	if (!alphabet->dictionary && !(alphabet->dictionary = dictionary_new()))
		return -1;
	const int code = dictionary_add(alphabet->dictionary, letter);

	if (code >= WIDE_LETTERS)
		return fail("the input has more than %d different letters; split it", WIDE_LETTERS);
	alphabet->size += code == (int)alphabet->size;
	return code;
}

uint32_t *
alphabet_sort(struct alphabet *alphabet)
{
	uint32_t *new_codes = memory_zeroed(alphabet->size, sizeof(*new_codes));

	if (!new_codes || !alphabet->dictionary)
		return new_codes;
	struct dictionary *sorted =
	    dictionary_sorted(alphabet->dictionary, alphabet->size, new_codes);

	if (!sorted) {
		free(new_codes);
		return NULL;
	}
	dictionary_release(alphabet->dictionary);
	alphabet->dictionary = sorted;
	return new_codes;
}

bool
letter_is_token(struct letter letter)
{
	for (size_t done = 0, step = 1; done < letter.size; done += step) {
		uint32_t symbol = letter.bytes[done];

		step = symbol < 0x80
		    ? 1
		    : utf8_decode(letter.bytes + done, letter.size - done, &symbol);
		if (!step || !symbol || ends_token(letter.bytes[done]))
			return false;
	}
	return letter.size > 0;
}

int
alphabet_need_narrow(const struct alphabet *alphabet, const char *remedy)
{
	if (!alphabet_is_wide(alphabet) && alphabet->kind != ALPHABET_TOKENS)
		return 0;
	return fail("this command takes neither tokens nor more than %d different letters; %s",
	    NARROW_LETTERS, remedy);
}
