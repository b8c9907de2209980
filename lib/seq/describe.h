/* The lines that stream-info prints about any text: key, tab, value. */
#ifndef SEQ_DESCRIBE_H
#define SEQ_DESCRIBE_H

#include <stdbool.h>

#include "base/buffer.h"
#include "seq/alphabet.h"

/* Appends the lines on `alphabet`, its size and `both_strands` to `facts`.  Returns 0 or -1. */
int describe_text(struct buffer *facts, const struct alphabet *alphabet, bool both_strands);

/* Appends a line of `key` and `number` to `facts`.  Returns 0 or -1. */
int describe_number(struct buffer *facts, const char *key, uint128 number);

#endif
