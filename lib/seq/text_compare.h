/* Comparing two stretches of a text, a window at a time. */
#ifndef SEQ_TEXT_COMPARE_H
#define SEQ_TEXT_COMPARE_H

#include <stdint.h>

#include "seq/text.h"

/* Returns how many codes agree from `a` and `b`, up to a `limit` that keeps both in `text`. */
uint64_t compare_codes(const struct text *text, uint64_t a, uint64_t b, uint64_t limit);

/* As compare_codes, but a break agrees with nothing, and any `limit` will do. */
uint64_t compare_letters(const struct text *text, uint64_t a, uint64_t b, uint64_t limit);

#endif
