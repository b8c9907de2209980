/* The k-mer engine: short absent words, read off a bitmap of the words that occur. */
#ifndef ENGINE_KMER_KMER_H
#define ENGINE_KMER_KMER_H

#include <stdbool.h>
#include <stdint.h>

#include "base/bits.h"
#include "base/memory.h"
#include "seq/alphabet.h"
#include "seq/text.h"
#include "seqio/batches.h"
#include "word/report.h"

/*
 * set.c: The words of a text up to a small length, as a bitmap for each length.  A word's index is
 * its letters packed in the lowest bits, so indexes sort as words do.
 */

enum {
	KMER_INDEX_BITS = 32, /* no index is wider */
	KMER_DEPTH_MAX = KMER_INDEX_BITS / 2,
	KMER_QUICK_BITS = 28,  /* up to this width, a set costs little even for a tiny text */
	KMER_COPIED_BITS = 24, /* and up to this, each thread fills a copy of its own */
	KMER_THREADS_MAX = 8   /* more would only wait for the reader */
};

/* An all-zero struct may be freed. */
struct kmer_set {
	unsigned bits, depth, threads;
	uint64_t *levels[KMER_DEPTH_MAX + 1]; /* by length */
	uint64_t cells;                       /* of all levels */
	unsigned copies; /* one after the other in `pages`, until the set is closed */
	struct pages pages;
};

/* The bytes that a set of the words of up to `depth` letters takes. */
uint64_t kmer_set_memory(unsigned bits, unsigned depth, unsigned threads);

/* `depth` is at least 1, and bits * depth at most KMER_INDEX_BITS. */
int kmer_set_init(struct kmer_set *set, unsigned bits, unsigned depth, unsigned threads);
void kmer_set_free(struct kmer_set *set);

/* Adds the words that start at the forward positions from `start` to `end`, on threads. */
int kmer_set_add(struct kmer_set *set, const struct text *text, uint64_t start, uint64_t end);

/* Completes the set, which can then be read and no longer added to. */
int kmer_set_close(struct kmer_set *set, bool both_strands);

/* All three steps at once, for what is left of the batches.  The set may be freed in any case. */
int kmer_set_read(struct kmer_set *set, struct batches *batches, unsigned depth);

/* The 64-bit cells of the bitmap for a length. */
static inline uint64_t
kmer_cells(unsigned bits, unsigned length)
{
	return divide_up(UINT64_C(1) << bits * length, 64);
}

/* The index of the word that starts a window of the text. */
ALWAYS_INLINE uint64_t
kmer_index(uint64_t window, unsigned bits, unsigned length)
{
	return window >> (64 - bits * length);
}

/* The other way. */
ALWAYS_INLINE uint64_t
kmer_window(uint64_t index, unsigned bits, unsigned length)
{
	return index << (64 - bits * length) % 64;
}

/* The index of the word at a forward position. */
ALWAYS_INLINE uint64_t
kmer_at(const struct text *text, uint64_t position, unsigned length)
{
	return kmer_index(packed_window(text->letters, position * text->bits), text->bits, length);
}

ALWAYS_INLINE uint64_t
kmer_reverse_complement(uint64_t index, unsigned length)
{
	return kmer_index(reverse_complement(index), 2, length);
}

ALWAYS_INLINE bool
kmer_set_has(const struct kmer_set *set, unsigned length, uint64_t index)
{
	return bit_get(set->levels[length], index);
}

/* The minimal absent words among the 64 of a cell, for a length of at least 2. */
uint64_t kmer_set_minimal_absent(const struct kmer_set *set, unsigned length, uint64_t cell);

/*
 * neighbours.c: Adds, at one length of a closed set, every word of the alphabet's `letters` that is
 * within so many mismatches of one there.  It takes a second bitmap of that length meanwhile.
 */
int kmer_set_add_neighbours(
    struct kmer_set *set, unsigned length, unsigned letters, unsigned mismatches);

/* absent.c: Minimal absent words of a small length, read off a set of k-mers. */

/* Reports the words up to the closed set's depth into the current group, in canonical order. */
int kmer_report_absent(
    const struct kmer_set *set, const struct alphabet *alphabet, struct report *report);

/* nullomers.c: Every absent word of one length, minimal or not. */

/* A text's words come from `set`, if that is not NULL, or else are sorted in `memory` bytes. */
struct nullomers {
	const struct text *text; /* with a set, only its alphabet is used */
	const struct kmer_set *set;
	unsigned length; /* a word fits 64 bits */
	unsigned threads;
	uint64_t memory;
};

/* The number of words of the length, absent or not; of canonical ones, if that is asked. */
uint128 nullomers_possible(const struct nullomers *nullomers, bool canonical);

int nullomers_count(const struct nullomers *nullomers, bool canonical, uint128 *count);

/* Reports them into the current group, in order. */
int nullomers_report(const struct nullomers *nullomers, struct report *report);

#endif
