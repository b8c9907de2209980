/* The lines that stream-info prints about any text: key, tab, value. */
#ifndef SEQ_DESCRIBE_H
#define SEQ_DESCRIBE_H

#include <stdbool.h>

#include "base/buffer.h"
#include "seq/alphabet.h"

/* Appends alphabet, alphabet_size and strands. */
int describe_text(struct buffer *facts, const struct alphabet *alphabet, bool both_strands);

int describe_number(struct buffer *facts, const char *key, uint128 number);

#endif
