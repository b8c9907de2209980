/* Alphabets.  A letter is known by its code, from 0; a symbol is its Unicode or byte value. */
#ifndef SEQ_ALPHABET_H
#define SEQ_ALPHABET_H

#include <stdbool.h>
#include <stdint.h>

#include "io/stream.h"

enum { ALPHABET_MAX = 256 };

enum alphabet_kind {
	ALPHABET_UNKNOWN, /* yet to be detected */
	ALPHABET_DNA,
	ALPHABET_RNA,
	ALPHABET_PROTEIN,
	ALPHABET_TEXT, /* the characters that occur; it grows while a text is read */
	ALPHABET_BYTES,
	ALPHABET_LETTERS /* as given by --letters */
};

/* Symbols ascend, so codes sort as words do; only a text alphabet that is growing is unsorted. */
struct alphabet {
	enum alphabet_kind kind;
	unsigned size;
	uint32_t symbols[ALPHABET_MAX];
};

void alphabet_init(struct alphabet *alphabet, enum alphabet_kind kind);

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

/*
 * The code of a symbol, added at the end if new; -1, with no error recorded, if there is no room.
 */
int alphabet_add(struct alphabet *alphabet, uint32_t symbol);

/* Sorts a grown alphabet; new_code[c] is the code that c has become. */
void alphabet_sort(struct alphabet *alphabet, uint8_t new_code[ALPHABET_MAX]);

/* Every stream's body starts with its alphabet and strands. */
int alphabet_write(
    struct stream_writer *writer, const struct alphabet *alphabet, bool both_strands);
int alphabet_read(struct stream_reader *reader, struct alphabet *alphabet, bool *both_strands);

#endif
