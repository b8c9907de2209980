/*
 * The body of a word stream: the alphabet, then entries.  An entry starts with a number: 0 for a
 * group, whose name follows; else twice a word's length, plus 1 if a note follows its letters.
 * The letters are packed as in a text and padded with zeros to a byte.  The totals are the words
 * and their letters.
 */
#ifndef WORD_WORD_STREAM_H
#define WORD_WORD_STREAM_H

#include <stdint.h>

#include "base/buffer.h"

int word_stream_put_group(struct buffer *to, const char *name);
int word_stream_put_word(
    struct buffer *to, unsigned bits, const uint8_t *codes, uint64_t length, const char *note);

#endif
