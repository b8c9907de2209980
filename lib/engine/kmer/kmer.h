/*
 * The k-mer engine: short absent words, read off a bitmap of the words that occur.  A word's index
 * is its letters packed in the lowest bits, so indexes sort as words do.  A level is the bitmap of
 * one length, by index, and a cell is 64 of its bits.
 */
#ifndef ENGINE_KMER_KMER_H
#define ENGINE_KMER_KMER_H

#include "seq/suffix_order.h"
#include "seqio/batches.h"
#include "word/report.h"

enum {
	KMER_INDEX_BITS = 32, /* no index is wider */
	KMER_DEPTH_MAX = KMER_INDEX_BITS / 2,
	KMER_QUICK_BITS = 28,  /* up to this width, a set costs little even for a tiny text */
	KMER_COPIED_BITS = 24, /* and up to this, each thread fills a copy of its own */
	KMER_THREADS_MAX = 8   /* more would only wait for the reader */
};

/* The words of up to `depth` letters that a text has.  An all-zero struct may be freed. */
struct kmer_set {
	unsigned bits, depth, threads;
	uint64_t *levels[KMER_DEPTH_MAX + 1]; /* by length */
	uint64_t cells;                       /* of all levels */
	unsigned copies; /* one after the other in `pages`, until the set is closed */
	struct pages pages;
};

/* Returns the bytes that kmer_set_init takes for the same `bits`, `depth` and `threads`. */
uint64_t kmer_set_memory(unsigned bits, unsigned depth, unsigned threads);

/* Makes `set` empty, for 1 to KMER_INDEX_BITS / `bits` letters of `bits` each.  Returns 0 or -1. */
int kmer_set_init(struct kmer_set *set, unsigned bits, unsigned depth, unsigned threads);

/* Frees the bitmaps of `set`. */
void kmer_set_free(struct kmer_set *set);

/*
 * Adds to `set` the words that start in [start, end) on the forward strand of `text`.  It runs on
 * the set's own threads, so calls on one set must not overlap.  Returns 0 or -1.
 */
int kmer_set_add(struct kmer_set *set, const struct text *text, uint64_t start, uint64_t end);

/* Ends the adding, and with `both_strands` adds the reverse complements.  Returns 0 or -1. */
int kmer_set_close(struct kmer_set *set, bool both_strands);

/* Makes a closed `set` of the rest of `batches`.  Returns 0 or -1; free the set in either case. */
int kmer_set_read(struct kmer_set *set, struct batches *batches, unsigned depth);

/* Returns the number of cells in the level of `length` letters of `bits` each. */
static inline uint64_t
kmer_cells(unsigned bits, unsigned length)
{
	return divide_up(UINT64_C(1) << bits * length, 64);
}

/* Returns the index of the word of `length` letters in the highest bits of `window`. */
ALWAYS_INLINE uint64_t
kmer_index(uint64_t window, unsigned bits, unsigned length)
{
	return window >> (64 - bits * length);
}

/* Returns the word that has `index`, with its letters in the highest bits. */
ALWAYS_INLINE uint64_t
kmer_window(uint64_t index, unsigned bits, unsigned length)
{
	return index << (64 - bits * length) % 64;
}

/* Returns the index of the word of `length` letters at a forward `position` of `text`. */
ALWAYS_INLINE uint64_t
kmer_at(const struct text *text, uint64_t position, unsigned length)
{
	return kmer_index(packed_window(text->letters, position * text->bits), text->bits, length);
}

/* Returns the index of the reverse complement of the `length` bases that have `index`. */
ALWAYS_INLINE uint64_t
kmer_reverse_complement(uint64_t index, unsigned length)
{
	return kmer_index(reverse_complement(index), 2, length);
}

/* Returns whether the closed `set` has the word of this `length` and `index`. */
ALWAYS_INLINE bool
kmer_set_has(const struct kmer_set *set, unsigned length, uint64_t index)
{
	return bit_get(set->levels[length], index);
}

/* Returns a bit for each minimal absent word in a `cell` of a level whose `length` is 2 or more. */
uint64_t kmer_set_minimal_absent(const struct kmer_set *set, unsigned length, uint64_t cell);

/* Adds to `bitmap`, a level of `length` bases, its words' reverse complements.  Returns 0 or -1. */
int add_reverse_complements(uint64_t *bitmap, unsigned length, unsigned threads);

/*
 * Adds to one level of a closed `set` every word, over an alphabet of so many `letters`, that is
 * within `mismatches` of a word there.  It takes a second level's memory.  Returns 0 or -1.
 */
int kmer_set_add_neighbours(
    struct kmer_set *set, unsigned length, unsigned letters, unsigned mismatches);

/* Reports the closed `set`'s minimal absent words into the current group.  Returns 0 or -1. */
int kmer_report_absent(
    const struct kmer_set *set, const struct alphabet *alphabet, struct report *report);

/* The absent words of one length, minimal or not. */
struct nullomers {
	const struct text *text;    /* with a set, only its alphabet is used */
	const struct kmer_set *set; /* or NULL, and then `order` sorts the text's suffixes */
	suffix_orderer *order;
	unsigned length; /* a word fits 64 bits */
	unsigned threads;
};

/* Returns how many words, absent or not, have nullomers->length; or how many `canonical` ones. */
uint128 nullomers_possible(const struct nullomers *nullomers, bool canonical);

/* Sets `*count` to the number of `nullomers`, or of the `canonical` ones.  Returns 0 or -1. */
int nullomers_count(const struct nullomers *nullomers, bool canonical, uint128 *count);

/* Writes `nullomers` into the current group of `report`, in order.  Returns 0 or -1. */
int nullomers_report(const struct nullomers *nullomers, struct report *report);

#endif
