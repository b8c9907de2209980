/* Hands words that were read to an emitter, the short ones many at a time. */
#ifndef WORDLIST_WORD_QUEUE_H
#define WORDLIST_WORD_QUEUE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/buffer.h"
#include "word/word.h"
#include "word/emitter.h"

enum { PRINTER_BATCH = 512 };

struct printer {
	struct emitter *emitter;
	unsigned bits;
	struct buffer codes;
	size_t count;
	uint64_t packed[PRINTER_BATCH];
};

/* Whether the word can take the form that emit_packed takes. */
ALWAYS_INLINE bool
word_is_short(const struct word *word, unsigned bits)
{
	return !word->note && word->length * bits <= PACKED_LETTER_BITS;
}

void printer_start(struct printer *printer, struct emitter *emitter, unsigned bits);
int printer_put(struct printer *printer, const struct word *word);

/* Frees the printer, after passing on its last words unless `status` is -1.  Returns 0 or -1. */
int printer_finish(struct printer *printer, int status);

#endif
