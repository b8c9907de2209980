/* Word lists: sorted and printed, with their alphabet detected and with each one given. */
#include "word_fuzz.h"

int
fuzz_target(struct fuzz *fuzz)
{
	for (enum alphabet_kind kind = ALPHABET_UNKNOWN; kind <= ALPHABET_BYTES; kind++) {
		if (sort_words(fuzz, kind) < 0 && !error_pending())
			abort();
		error_clear();
	}
	return 0;
}
