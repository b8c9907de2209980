/*
 * Reading a word stream, which output_stream.c writes.  Its body is the alphabet, then entries.  An
 * entry starts with a number: 0 for a group, whose name follows; else twice a word's length, plus 1
 * if a note follows its letters. The letters are packed as in a text and padded with zeros to a
 * byte.  The totals are the words and their letters.
 */
#ifndef WORD_WORD_STREAM_H
#define WORD_WORD_STREAM_H

#include <stdbool.h>

#include "base/buffer.h"
#include "io/stream.h"
#include "seq/alphabet.h"
#include "word/word.h"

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

/*
 * Returns 1, 0 once the stream has been found whole, or -1.  The entry lasts until the next call.
 */
int word_decoder_next(struct word_decoder *decoder, struct entry *entry);
void word_decoder_free(struct word_decoder *decoder);

/* For stream-info: checks one word stream to its end, and appends what it holds. */
int words_describe(struct source *source, struct buffer *facts);

#endif
