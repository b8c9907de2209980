/*
 * A list of words of any lengths, to be found in a text.  Small filters turn most positions away.
 * The others are looked up among the sorted words, each of which is linked to the longest one that
 * it starts with; so one search finds all the words that start at a position.
 */
#ifndef WORDSET_WORD_SET_H
#define WORDSET_WORD_SET_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>

#include "near/list.h"
#include "seq/slices.h"
#include "wordlist/word_reader.h"

#define NO_PATTERN UINT32_MAX

/* A word of the list, or its reverse complement if that is another word. */
struct pattern {
	uint64_t head;   /* its first TEXT_WINDOW_BITS, then its length, up to 1 more than fit */
	uint32_t word;   /* twice its place in the list, plus 1 for the reverse complement */
	uint32_t prefix; /* the last before it that it starts with or equals, or NO_PATTERN */
};

/* A Bloom filter of words of one length. */
struct bloom {
	unsigned length, shift;
	bool canonical; /* a word of DNA and its reverse complement have one hash */
	uint64_t *cells;
	struct pages pages;
};

/*
 * For the words whose lengths are in some range.  `starts` has each word's first letters, as many
 * as the shortest word has.  If that is enough, `cores` has the pieces of those letters that start
 * at each of their first `stride` offsets, so that a text need be tried only once in `stride`
 * positions.  Otherwise the stride is 1, and there are no cores.
 */
struct word_filter {
	uint64_t count, longest; /* of its words */
	unsigned stride;
	struct bloom starts, cores;
};

enum { WORD_FILTERS = 4 };

/* An all-zero struct may be freed. */
struct word_set {
	struct text text; /* the words in the list's order, each a fragment */
	uint64_t *starts; /* of each word in the text, and of one more */
	size_t count, capacity;
	uint64_t longest;
	const char *name, *remedy; /* for warnings: the list's, and what to do if it is a genome */

	/*
	 * If the words need not match exactly, this finds them, and all that follows it is empty.
	 */
	struct near_list *near;

	struct pattern *patterns; /* ascending */
	uint32_t pattern_count;

	/*
	 * Only if some chain of prefixes is long: for each pattern, one further along its chain, or
	 * itself at the end.  By these and the links, any one of a chain takes O(log n) steps to
	 * reach.
	 */
	uint32_t *skips;
	uint32_t *firsts; /* by a head's highest bits: the first pattern with such or greater */
	unsigned firsts_shift;
	struct word_filter filters[WORD_FILTERS];
	struct pages pattern_pages, first_pages;
};

/* Starts an empty `set` of words in `alphabet`.  It needs word_set_free even if this fails. */
int word_set_init(struct word_set *set, const struct alphabet *alphabet, bool both_strands);

/* Adds a word of `length` letters, at least 1, with a byte of `codes` for each.  0 or -1. */
int word_set_add(struct word_set *set, const uint8_t *codes, size_t length);

/* After the last word: makes `set` ready to be searched for, on `threads` threads.  0 or -1. */
int word_set_finish(struct word_set *set, unsigned threads);

/*
 * Starts, fills and finishes `set` with all the words of `reader`, of whichever groups.  If they
 * may have `mismatches`, or are in the IUPAC alphabet, the set is a near list.  Returns 0 or -1.
 */
int word_set_read(struct word_set *set, struct word_reader *reader, bool both_strands,
    uint64_t mismatches, unsigned threads);

/* Frees what `set` holds. */
void word_set_free(struct word_set *set);

/* Returns the length of the word number `word`, from 0 in the order of the list. */
ALWAYS_INLINE uint64_t
word_set_length(const struct word_set *set, size_t word)
{
	return set->starts[word + 1] - set->starts[word] - 1;
}

/* Returns the position of `pattern`, on either strand of the text of `set`. */
ALWAYS_INLINE uint64_t
pattern_position(const struct word_set *set, const struct pattern *pattern)
{
	const size_t word = pattern->word / 2;

	return pattern->word % 2 ? 2 * set->text.layout.size + 1 - set->starts[word + 1]
				 : set->starts[word];
}

/* Returns the head of a word that starts `window`, and has `length` letters of `bits` bits. */
ALWAYS_INLINE uint64_t
make_head(uint64_t window, uint64_t length, unsigned bits)
{
	const unsigned most = TEXT_WINDOW_BITS / bits;

	return (window & high_bits((unsigned)min_u64(length, most) * bits)) |
	    min_u64(length, most + 1);
}

/* Returns the hash, for `bloom`, of the word that starts `window`, in letters of `bits` bits. */
ALWAYS_INLINE uint64_t
bloom_hash(const struct bloom *bloom, uint64_t window, unsigned bits)
{
	const unsigned padding = 64 - bloom->length * bits;
	uint64_t key = window & UINT64_MAX << padding;

	if (bloom->canonical)
		key = min_u64(key, reverse_complement(key) << padding);
	return (key ^ key >> 32) * UINT64_C(0x9e3779b97f4a7c15);
}

/* Returns the cell of `bloom` in which a word with this `hash` sets its bits. */
ALWAYS_INLINE uint64_t *
bloom_cell(const struct bloom *bloom, uint64_t hash)
{
	return bloom->cells + (hash >> bloom->shift);
}

/* Returns the three bits that a word with this `hash` sets. */
ALWAYS_INLINE uint64_t
bloom_bits(uint64_t hash)
{
	const uint64_t one = 1;

	return one << (hash >> 20 & 63) | one << (hash >> 26 & 63) | one << (hash >> 32 & 63);
}

/* Returns how many letters agree, up to `limit`, from `in_a` of `a` and from `in_b` of `b`. */
uint64_t letters_shared(
    const struct text *a, uint64_t in_a, const struct text *b, uint64_t in_b, uint64_t limit);

/*
 * Makes `*text` searchable for `set`: if its letters have other codes, recodes it into `copy`, an
 * initialised text, and points to that.  Returns 0, or -1 if the alphabets do not fit.
 */
int word_set_adapt(const struct word_set *set, const struct text **text, struct text *copy);

/* Gets the longest `pattern` at `position`.  Returns 0, 1 to skip the rest of `slice`, or -1. */
typedef int match_function(
    void *context, const struct slice *slice, uint64_t position, uint32_t pattern);

enum { SIFTED = 2048 };

/* Which positions of a text, from `start` to `end`, have passed the filters. */
struct sifted {
	uint64_t start, end;
	uint64_t passed[SIFTED / 64];
};

/*
 * Calls `function` with `context` for each position of `slice` where a pattern of `set` starts, in
 * order; the set must have no near list.  Short slices are quicker if the filters may run on beyond
 * them.  For that, pass one `ahead`, with an `end` of 0 at first, to the calls for ascending slices
 * of a text; else NULL. Returns 0 or -1.
 */
int word_set_search(const struct word_set *set, const struct slice *slice, struct sifted *ahead,
    match_function *function, void *context);

/* Raises `room`, which threads share, to the number of letters in `slice` up to its limit. */
static inline void
note_room(_Atomic uint64_t *room, const struct slice *slice)
{
	const uint64_t letters = slice->limit - slice->start;
	uint64_t known = atomic_load_explicit(room, memory_order_relaxed);

	while (letters > known && !atomic_compare_exchange_weak(room, &known, letters))
		continue;
}

/* After a search: warns if no word of `set` fits the `room` that note_room has found. */
void word_set_explain(const struct word_set *set, uint64_t room);

/* For alphabets that a set does not take. */
#define WORD_SET_REMEDY "cdawg-query counts and locates such words"

#endif
