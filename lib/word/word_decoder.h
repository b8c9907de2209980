/* Reads the entries of one word stream, whose body word_stream.h describes. */
#ifndef WORD_WORD_DECODER_H
#define WORD_WORD_DECODER_H

#include <stdbool.h>

#include "base/buffer.h"
#include "word/word.h"
#include "seq/alphabet.h"
#include "io/stream.h"

/* Starts all zero, and may be opened again for the next stream. */
struct word_decoder {
	struct alphabet alphabet;
	unsigned bits;
	bool both_strands;
	struct stream_totals totals; /* so far */

	struct stream_reader reader;
	struct buffer letters, string;
};

int word_decoder_open(struct word_decoder *decoder, struct source *source);

/* Returns 1, 0 once the stream has been found whole, or -1.  The entry lasts until the next call.
 */
int word_decoder_next(struct word_decoder *decoder, struct entry *entry);
void word_decoder_free(struct word_decoder *decoder);

/* For stream-info: checks one word stream to its end, and appends what it holds. */
int words_describe(struct source *source, struct buffer *facts);

#endif
