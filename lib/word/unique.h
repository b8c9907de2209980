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
	_Atomic uint64_t *marks; /* for each 32 positions: the first letters, and then the last */
	struct pages pages;
	struct unique_word *firsts; /* for each block: the first word from just before it on */
	size_t blocks;
};

enum { UNIQUE_BLOCK = 1 << 15 };

/* It fails if the process would pass `memory` bytes. */
int unique_places_init(struct unique_places *places, const struct text *text);
void unique_places_free(struct unique_places *places);

/* Both are for the engine, on any thread.  A word on the reverse strand gets no mark. */
ALWAYS_INLINE void
unique_places_prefetch(const struct unique_places *places, uint64_t start)
{
	__builtin_prefetch(places->marks + start / 32, 1);
}

ALWAYS_INLINE void
unique_places_mark(const struct unique_places *places, uint64_t start, uint64_t length)
{
	const uint64_t last = start + length - 1, last_bit = UINT64_C(1) << (32 + last % 32);
	const bool together = start / 32 == last / 32;

	if (start >= places->text->layout.size)
		return;
	atomic_fetch_or_explicit(places->marks + start / 32,
	    UINT64_C(1) << start % 32 | (together ? last_bit : 0), memory_order_relaxed);
	if (!together)
		atomic_fetch_or_explicit(places->marks + last / 32, last_bit, memory_order_relaxed);
}

/* After the last mark. */
void unique_places_close(struct unique_places *places);

struct unique_word unique_places_next(const struct unique_places *places, struct unique_word word);

/* Reports each word with its place into the current group, in the order of the text. */
int unique_report_words(const struct unique_places *places, struct report *report);

/*
 * unique_track.c: For each position, the length of the shortest word that starts there and occurs
 * once.  That word reaches to the end of the next minimal one, if no break lies between.
 */
enum track_form { TRACK_BEDGRAPH, TRACK_WIG, TRACK_BED };

/*
 * TRACK_BED is the runs of positions whose word of `length` letters occurs once.  A report that
 * only tallies gets the lengths instead.
 */
int unique_report_track(const struct unique_places *places, enum track_form form, uint64_t length,
    struct report *report);

#endif
