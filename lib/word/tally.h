/* The number of words, in all and by length.  An all-zero struct is an empty tally. */
#ifndef WORD_TALLY_H
#define WORD_TALLY_H

#include <stddef.h>
#include <stdint.h>

#include "base/bits.h"
#include "io/output.h"

enum { TALLY_SHORT = 128 };

/* From this length on, the number of words of each length changes by this much. */
struct tally_step {
	uint64_t length;
	int64_t change;
};

struct tally {
	uint128 total;
	uint64_t short_words[TALLY_SHORT];
	struct tally_step *steps;
	size_t step_count, step_capacity;
};

/*
 * Adds `each` words of every length from `shortest` to `longest` to `tally`'s histogram, but not to
 * its total.  Returns 0 or -1.
 */
int tally_add_lengths(struct tally *tally, uint64_t shortest, uint64_t longest, uint64_t each);

/* Adds `from` to `to`, and empties `from`.  Returns 0 or -1. */
int tally_move(struct tally *to, struct tally *from);

/* Writes each length that has words in `tally`, and their number, to `output`.  Returns 0 or -1. */
int tally_write_histogram(struct tally *tally, struct output *output);

/* Empties `tally`, and keeps its memory. */
void tally_clear(struct tally *tally);

/* Frees `tally`'s memory, and leaves it empty. */
void tally_free(struct tally *tally);

#endif
