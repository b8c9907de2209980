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
	ALPHABET_TOKENS,  /* open: the blank-separated words that occur */
	ALPHABET_IUPAC    /* sets of bases; only for lists of words, and in no stream */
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

/* Returns whether alphabets of this `kind` are open: they gain their letters from the input. */
static inline bool
alphabet_kind_is_open(enum alphabet_kind kind)
{
	return kind == ALPHABET_TEXT || kind == ALPHABET_TOKENS;
}

/* Returns whether `alphabet` is of an open kind. */
static inline bool
alphabet_is_open(const struct alphabet *alphabet)
{
	return alphabet_kind_is_open(alphabet->kind);
}

/* Returns whether `alphabet` has too many letters for a code to fit a byte. */
static inline bool
alphabet_is_wide(const struct alphabet *alphabet)
{
	return alphabet->size > NARROW_LETTERS;
}

/* Makes `alphabet` the standard one of `kind`.  An open one starts empty. */
void alphabet_init(struct alphabet *alphabet, enum alphabet_kind kind);

/* Releases the letters of `alphabet`, if it is open. */
void alphabet_free(struct alphabet *alphabet);

/* Replaces `alphabet` by `from`, in constant time.  Only one copy of an open one may grow. */
void alphabet_copy(struct alphabet *alphabet, const struct alphabet *from);

/* Turns `alphabet`, a narrow one of characters, into a fixed one as --letters gives. */
void alphabet_fix(struct alphabet *alphabet);

/* Sets `alphabet` by the `name` that -a takes.  Returns 0, or -1 with a usage error. */
int alphabet_from_name(struct alphabet *alphabet, const char *name);

/* Sets `alphabet` to the `letters` of --letters.  Returns 0, or -1 with a usage error. */
int alphabet_from_letters(struct alphabet *alphabet, const char *letters);

/* Returns the name of `alphabet`'s kind, such as "dna". */
const char *alphabet_name(const struct alphabet *alphabet);

/* Returns whether `a` and `b` have the same letters under the same codes. */
bool alphabet_equal(const struct alphabet *a, const struct alphabet *b);

/* Returns the bits that a code of `alphabet` takes: at least 2. */
unsigned alphabet_bits(const struct alphabet *alphabet);

/* Returns whether `alphabet` is ACGT or ACGU.  The complement of a code is then 3 - code. */
bool alphabet_has_strands(const struct alphabet *alphabet);

/* Returns 0 if `alphabet` has strands, or else -1 with a usage error about `option`. */
int alphabet_need_strands(const struct alphabet *alphabet, const char *option);

/* Returns the code of exactly this `symbol` in `alphabet`, or -1 if it has none. */
int alphabet_code(const struct alphabet *alphabet, uint32_t symbol);

/* As alphabet_code, but DNA, RNA and protein take `symbol` in either case, and U equals T. */
int alphabet_typed_code(const struct alphabet *alphabet, uint32_t symbol);

/* Returns the symbol of `code` in `alphabet`, or NO_SYMBOL. */
uint32_t alphabet_symbol(const struct alphabet *alphabet, unsigned code);

/* Returns the bytes of `code` in `alphabet`, which may be put in `room`. */
struct letter alphabet_letter(
    const struct alphabet *alphabet, unsigned code, uint8_t room[UTF8_MAX]);

/* Returns the code of `letter` in `alphabet`, or -1 if it has none. */
int alphabet_find(const struct alphabet *alphabet, struct letter letter);

/* Returns the code of `letter`, which the open `alphabet` gains if it is new; or -1. */
int alphabet_add(struct alphabet *alphabet, struct letter letter);

/* Sorts the grown `alphabet`.  Returns each old code's new code, for free(); or NULL. */
uint32_t *alphabet_sort(struct alphabet *alphabet);

/* Returns whether `letter` is one token: UTF-8 with no blank, line end or NUL. */
bool letter_is_token(struct letter letter);

/* Returns whether `byte` is a blank or a line end. */
static inline bool
ends_token(uint8_t byte)
{
	return byte == ' ' || (byte >= '\t' && byte <= '\r');
}

/* Returns 0 if `alphabet` is narrow and has no tokens, or else -1, advising `remedy`. */
int alphabet_need_narrow(const struct alphabet *alphabet, const char *remedy);

/* Writes `alphabet` and `both_strands`, which start every stream's body.  Returns 0 or -1. */
int alphabet_write(
    struct stream_writer *writer, const struct alphabet *alphabet, bool both_strands);

/* Replaces `alphabet` and `both_strands` by those that `reader` has next.  Returns 0 or -1. */
int alphabet_read(struct stream_reader *reader, struct alphabet *alphabet, bool *both_strands);

/* Writes the letter that has `code` in `alphabet` to `writer`.  Returns 0 or -1. */
int alphabet_write_letter(
    struct stream_writer *writer, const struct alphabet *alphabet, unsigned code);

/* Appends `reader`'s next letter to `alphabet`, where it must be new.  Returns 0 or -1. */
int alphabet_read_letter(struct stream_reader *reader, struct alphabet *alphabet);

#endif
