/*
 * Counts for the first short words that a run meets, in a table of fixed size.  Where the targets
 * have the same words again and again, this spares a record for each occurrence.
 */
#ifndef COUNT_COMMON_WORDS_H
#define COUNT_COMMON_WORDS_H

#include <stdatomic.h>
#include <stdbool.h>

#include "base/bits.h"
#include "base/memory.h"

enum { COMMON_SLOT_BITS = 18, COMMON_PROBES = 4 };

struct common_word {
	_Atomic uint64_t word, count; /* a word of 0 is a free slot */
};

/* An all-zero struct is a table of no words, and may be freed. */
struct common_words {
	struct pages pages;
	const struct common_word *next, *end; /* once they are sorted */
};

int common_words_init(struct common_words *words);

/* On any thread.  Returns false if there is no room for the word. */
ALWAYS_INLINE bool
common_words_count(const struct common_words *words, uint64_t word)
{
	struct common_word *slot = (struct common_word *)words->pages.data +
	    (mix_bits(word) >> (64 - COMMON_SLOT_BITS)) / COMMON_PROBES * COMMON_PROBES;

	for (unsigned i = 0; word && i < COMMON_PROBES; i++, slot++) {
		uint64_t held = atomic_load_explicit(&slot->word, memory_order_relaxed);

		if ((held == 0 && atomic_compare_exchange_strong(&slot->word, &held, word)) ||
		    held == word) {
			atomic_fetch_add_explicit(&slot->count, 1, memory_order_relaxed);
			return true;
		}
	}
	return false;
}

/* After the last count. */
void common_words_sort(struct common_words *words);

#endif
