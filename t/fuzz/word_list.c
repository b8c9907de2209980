/* Word lists: sorted and printed.  The input's size chooses the alphabet, or has it detected. */
#include "word_fuzz.h"

int
fuzz_target(struct fuzz *fuzz)
{
	static const enum alphabet_kind kinds[] = {ALPHABET_UNKNOWN, ALPHABET_DNA, ALPHABET_UNKNOWN,
	    ALPHABET_PROTEIN, ALPHABET_UNKNOWN, ALPHABET_TEXT, ALPHABET_BYTES, ALPHABET_TOKENS};

	return sort_words(fuzz, kinds[fuzz->size % COUNT_OF(kinds)]);
}
