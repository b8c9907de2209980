/* The inner loops of reading: bytes to codes, and codes to two bits. */
#ifndef SEQIO_TRANSLATE_H
#define SEQIO_TRANSLATE_H

#include <stddef.h>
#include <stdint.h>

#include "base/machine.h"

/* What a table makes of a byte, if not a code below CLASS_BREAK.  Bytes over 127 are CLASS_STOP. */
enum { CLASS_BREAK = 0x80, CLASS_DROP, CLASS_STOP };

/* How far past their ends the arrays of codes and of packed letters may be read and written. */
enum { TRANSLATE_SLACK = 128 };

struct translator {
	/* Takes bytes up to the first CLASS_STOP and returns their number; moves `to` on. */
	size_t (*translate)(
	    const uint8_t table[256], const uint8_t *from, size_t size, uint8_t **to);

	/* Packs codes below 4 as a text does.  NULL where text_append_codes is as fast. */
	void (*pack)(const uint8_t *codes, size_t count, uint8_t *packed);
};

/* Returns the loops for processors of vector `level`. */
struct translator translator_for(enum vector_level level);

#endif
