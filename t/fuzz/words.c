/* Word streams: described, sorted and printed. */
#include "word_fuzz.h"

#include "word/word_stream.h"

int
fuzz_target(struct fuzz *fuzz)
{
	struct buffer facts = {0};
	int result = words_describe(fuzz->source, &facts);

	buffer_free(&facts);
	return result < 0 ? -1 : sort_words(fuzz, ALPHABET_UNKNOWN);
}
