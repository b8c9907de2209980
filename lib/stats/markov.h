/* Markov models of a text, of orders 0 to 3, for the expected counts of words. */
#ifndef STATS_MARKOV_H
#define STATS_MARKOV_H

#include <stdbool.h>
#include <stdint.h>

#include "seq/alphabet.h"
#include "seqio/batches.h"
#include "stats/spectrum.h"

enum { MARKOV_ORDERS = 4, MARKOV_LETTERS_MAX = 32 };

struct markov {
	struct alphabet alphabet;
	unsigned bits;
	bool both_strands;

	/* By a context's length, and then by the packed context u and letter b: P(b | u). */
	double *chances[MARKOV_ORDERS];

	/* The lengths of the unbroken stretches on one strand, and the totals from each row on. */
	struct spectrum lengths;
	struct longer_fragments *longer;
};

/*
 * Learns `model` from open `batches`, in memory that does not grow with them.  Their alphabet must
 * be fixed, of at most MARKOV_LETTERS_MAX letters.  Returns 0 or -1; either way, call markov_free.
 */
int markov_learn(struct markov *model, struct batches *batches);

/* As markov_learn, but learns `model` from the forward positions `start` to `end` of `text`. */
int markov_learn_range(struct markov *model, const struct text *text, uint64_t start, uint64_t end);

/* Releases what `model` holds. */
void markov_free(struct markov *model);

/*
 * Fills `expected` with how often each order of `model` expects the word of `length` `codes`: its
 * chance times the places where it could start.  Its first letters take the contexts they have.
 */
void markov_expect(const struct markov *model, const uint8_t *codes, uint64_t length,
    double expected[MARKOV_ORDERS]);

#endif
