/* Comparing two stretches of a text, a window at a time. */
#ifndef SEQ_TEXT_COMPARE_H
#define SEQ_TEXT_COMPARE_H

#include <stdint.h>

#include "seq/text.h"

/* How many codes agree, up to `limit`, which must keep both stretches within the text. */
uint64_t compare_codes(const struct text *text, uint64_t a, uint64_t b, uint64_t limit);

/* How many letters agree, up to `limit`: a break agrees with nothing. */
uint64_t compare_letters(const struct text *text, uint64_t a, uint64_t b, uint64_t limit);

#endif
