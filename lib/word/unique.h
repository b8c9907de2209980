/*
 * Where a text's minimal unique substrings lie.  None holds another, so they end in the order in
 * which they start, and a bit for each first letter and each last letter tells all.  On both
 * strands, each pair of reverse complements is marked once, where it lies on the forward strand.
 */
#ifndef WORD_UNIQUE_H
#define WORD_UNIQUE_H

#include <stdatomic.h>
#include <stdint.h>

#include "seq/text.h"
#include "word/report.h"

struct unique_word {
	uint64_t start, end; /* both are the text's size after the last word */
};

/* An all-zero struct may be freed. */
struct unique_places {
	const struct text *text;
	_Atomic uint64_t *bitmap; /* for each 32 positions: the first letters, and then the last */
	struct pages pages;
	struct unique_word *firsts; /* for each block: the first word from just before it on */
	size_t blocks;
};

enum { UNIQUE_BLOCK = 1 << 15 };

/* Makes `places` empty, for `text`.  Returns 0 or -1; it needs freeing either way. */
int unique_places_init(struct unique_places *places, const struct text *text);

/* Frees the arrays of `places`. */
void unique_places_free(struct unique_places *places);

/* Fetches the memory of `places` that marking a word at `start` will write. */
ALWAYS_INLINE void
unique_places_prefetch(const struct unique_places *places, uint64_t start)
{
	__builtin_prefetch(places->bitmap + start / 32, 1);
}

/* Adds to `places`, from any thread, the word of `length` at `start`, if on the forward strand. */
ALWAYS_INLINE void
unique_places_mark(const struct unique_places *places, uint64_t start, uint64_t length)
{
	const uint64_t last = start + length - 1, last_bit = UINT64_C(1) << (32 + last % 32);
	const bool together = start / 32 == last / 32;

	if (start >= places->text->layout.size)
		return;
	atomic_fetch_or_explicit(places->bitmap + start / 32,
	    UINT64_C(1) << start % 32 | (together ? last_bit : 0), memory_order_relaxed);
	if (!together)
		atomic_fetch_or_explicit(
		    places->bitmap + last / 32, last_bit, memory_order_relaxed);
}

/* Readies `places` for reading, after the last word is marked. */
void unique_places_close(struct unique_places *places);

/* Returns the word of `places` that follows `word`. */
struct unique_word unique_places_next(const struct unique_places *places, struct unique_word word);

/* Gives `report` each word of `places`, in the order of the text.  Returns 0 or -1. */
int unique_report_words(const struct unique_places *places, struct report *report);

/* TRACK_BED is the stretches of positions whose word of a given length occurs once. */
enum track_form { TRACK_BEDGRAPH, TRACK_WIG, TRACK_BED };

/*
 * Writes to `report`, in `form`, the length of the shortest unique word at each position; `length`
 * is that of TRACK_BED.  A report that only tallies counts the lengths.  Returns 0 or -1.
 */
int unique_report_track(const struct unique_places *places, enum track_form form, uint64_t length,
    struct report *report);

#endif
