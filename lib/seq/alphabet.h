/* Alphabets.  A letter is known by its code, from 0; a symbol is its Unicode or byte value. */
#ifndef SEQ_ALPHABET_H
#define SEQ_ALPHABET_H

#include <stdbool.h>
#include <stdint.h>

#include "base/escape.h"
#include "io/stream.h"
#include "seq/codes.h"
#include "seq/dictionary.h"

/* An alphabet of more than NARROW_LETTERS is wide.  Only an open one can be. */
enum { NARROW_LETTERS = 1 << NARROW_BITS, WIDE_LETTERS = 1 << WIDE_BITS };

/* The symbol of a token of several characters. */
#define NO_SYMBOL UINT32_MAX

enum alphabet_kind {
	ALPHABET_UNKNOWN, /* yet to be detected */
	ALPHABET_DNA,
	ALPHABET_RNA,
	ALPHABET_PROTEIN,
	ALPHABET_TEXT, /* open: the characters that occur */
	ALPHABET_BYTES,
	ALPHABET_LETTERS, /* as given by --letters */
	ALPHABET_TOKENS   /* open: the blank-separated words that occur */
};

/*
 * Letters ascend, so codes sort as words do; only an open alphabet that is growing, while its input
 * is read, is unsorted.  A plain copy of the struct lasts as long as its original stays the same.
 */
struct alphabet {
	enum alphabet_kind kind;
	unsigned size;
	uint32_t symbols[NARROW_LETTERS]; /* of a fixed alphabet */
	struct dictionary *dictionary;    /* of an open one, unless it is empty */
};

static inline bool
alphabet_kind_is_open(enum alphabet_kind kind)
{
	return kind == ALPHABET_TEXT || kind == ALPHABET_TOKENS;
}

static inline bool
alphabet_is_open(const struct alphabet *alphabet)
{
	return alphabet_kind_is_open(alphabet->kind);
}

static inline bool
alphabet_is_wide(const struct alphabet *alphabet)
{
	return alphabet->size > NARROW_LETTERS;
}

/* An open alphabet starts empty, and needs alphabet_free once it has letters. */
void alphabet_init(struct alphabet *alphabet, enum alphabet_kind kind);
void alphabet_free(struct alphabet *alphabet);

/* Replaces an alphabet, in constant time.  Of the copies of an open one, only one may grow. */
void alphabet_copy(struct alphabet *alphabet, const struct alphabet *from);

/* Makes a narrow alphabet of characters a fixed one, as if --letters had given it. */
void alphabet_fix(struct alphabet *alphabet);

/* For -a and --letters; these fail with a usage error. */
int alphabet_from_name(struct alphabet *alphabet, const char *name);
int alphabet_from_letters(struct alphabet *alphabet, const char *letters);

const char *alphabet_name(const struct alphabet *alphabet);
bool alphabet_equal(const struct alphabet *a, const struct alphabet *b);

/* The bits that a code takes: at least 2. */
unsigned alphabet_bits(const struct alphabet *alphabet);

/* Whether the letters are ACGT or ACGU.  The complement of a code is then 3 - code. */
bool alphabet_has_strands(const struct alphabet *alphabet);

/* A usage error about `option` unless the alphabet has strands. */
int alphabet_need_strands(const struct alphabet *alphabet, const char *option);

/* The code of exactly this symbol, or -1. */
int alphabet_code(const struct alphabet *alphabet, uint32_t symbol);

/* The same for a symbol as users type it: either case in DNA, RNA and protein, and U for T. */
int alphabet_typed_code(const struct alphabet *alphabet, uint32_t symbol);

uint32_t alphabet_symbol(const struct alphabet *alphabet, unsigned code);

/* A letter's bytes, which may lie in `room`; and the code of exactly such bytes, or -1. */
struct letter alphabet_letter(
    const struct alphabet *alphabet, unsigned code, uint8_t room[UTF8_MAX]);
int alphabet_find(const struct alphabet *alphabet, struct letter letter);

/* The code of a letter, which an open alphabet gains at its end if it is new; or -1. */
int alphabet_add(struct alphabet *alphabet, struct letter letter);

/* Sorts a grown alphabet.  Returns, for free(), the code that each code has become; or NULL. */
uint32_t *alphabet_sort(struct alphabet *alphabet);

/* Whether the bytes are one token: UTF-8 with no blank, line end or NUL. */
bool letter_is_token(struct letter letter);

static inline bool
ends_token(uint8_t byte)
{
	return byte == ' ' || (byte >= '\t' && byte <= '\r');
}

/*
 * An error unless the alphabet is narrow and has no tokens, which is all that some commands take.
 */
int alphabet_need_narrow(const struct alphabet *alphabet, const char *remedy);

/* Every stream's body starts with its alphabet and strands.  Reading replaces an alphabet. */
int alphabet_write(
    struct stream_writer *writer, const struct alphabet *alphabet, bool both_strands);
int alphabet_read(struct stream_reader *reader, struct alphabet *alphabet, bool *both_strands);

/* One letter, as in those.  Reading adds it to an open alphabet, where it must be new. */
int alphabet_write_letter(
    struct stream_writer *writer, const struct alphabet *alphabet, unsigned code);
int alphabet_read_letter(struct stream_reader *reader, struct alphabet *alphabet);

#endif
