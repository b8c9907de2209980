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

/* Starts `decoder` on the stream at the front of `source`.  Returns 0 or -1. */
int word_decoder_open(struct word_decoder *decoder, struct source *source);

/* Gives the next `entry` of `decoder`, until the next call.  Returns 1, 0 at a whole end, or -1. */
int word_decoder_next(struct word_decoder *decoder, struct word *entry);

/* Releases what `decoder` holds. */
void word_decoder_free(struct word_decoder *decoder);

/* Checks one word stream of `source`, and appends what it holds to `facts`.  Returns 0 or -1. */
int words_describe(struct source *source, struct buffer *facts);

#endif
