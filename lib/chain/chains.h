/*
 * Joins words of one length K into chains, which assemblers call unitigs: the longest paths of
 * words that overlap by K - 1 letters with no branch.  Each word is in exactly one chain.
 */
#ifndef CHAIN_CHAINS_H
#define CHAIN_CHAINS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/memory.h"
#include "seqio/fasta_writer.h"
#include "wordlist/word_reader.h"

/* All the chains of a list, in an order that does not depend on the list's. */
struct chains {
	uint64_t word_length; /* K; 0 if the list is empty */
	size_t count;
	uint64_t word_count;
	struct pages starts; /* uint64_t: the words in the chains before each, and in all */
	struct pages codes;  /* uint8_t: the chains' letters, end to end */
	struct pages counts; /* uint64_t: the words' counts, in the same order */
};

/* One chain.  Its word number i is the K letters from codes[i], and has the count counts[i]. */
struct chain {
	const uint8_t *codes;
	const uint64_t *counts;
	uint64_t length, word_count;
};

struct chain_plan {
	bool both_strands; /* a word and its reverse complement are one */
	/* At a branch, go on with the word whose count is at least twice that of all the others. */
	bool past_weak_branches;
	unsigned threads;
	const char *directory; /* for temporary files; NULL for the default */
};

/*
 * Fills `chains` from all the words of `reader`, as `plan` says.  Words of two lengths are an
 * error.  Returns 0 or -1; `chains` needs chains_free either way.
 */
int chains_build(struct chains *chains, struct word_reader *reader, struct chain_plan plan);

/* Releases the memory of `chains`, which may be all zero. */
void chains_free(struct chains *chains);

/* Returns the chain number `index`, from 0, of `chains`. */
static inline struct chain
chains_get(const struct chains *chains, size_t index)
{
	const uint64_t *start = (const uint64_t *)chains->starts.data + index;
	const uint64_t overlap = chains->word_length - 1, words = start[1] - start[0];

	return (struct chain){(const uint8_t *)chains->codes.data + *start + index * overlap,
	    (const uint64_t *)chains->counts.data + *start, words + overlap, words};
}

/*
 * Sets `median` to the middle one of the uint64_t numbers in `counts`, or the lower of the middle
 * two.  There must be at least one.  Leaves `counts` empty, and returns 0 or -1.
 */
int counts_take_median(struct buffer *counts, uint64_t *median);

/*
 * Writes the chain number `index` of `chains` to `writer`, under the header
 * ">NUMBER words=N count=MEDIAN" and then the text `note`.  Returns 0 or -1.
 */
int chain_write(
    const struct chains *chains, size_t index, const char *note, struct fasta_writer *writer);

#endif
