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

	/* Of the fragments on one strand, and the totals from each row on. */
	struct spectrum lengths;
	struct longer_fragments *longer;
};

/*
 * The first learns from batches that are open, in memory that does not grow with them; the second
 * from forward positions of a text.  The alphabet must be fixed, and have at most
 * MARKOV_LETTERS_MAX letters.  The model needs markov_free whatever happens.
 */
int markov_learn(struct markov *model, struct batches *batches);
int markov_learn_range(struct markov *model, const struct text *text, uint64_t start, uint64_t end);
void markov_free(struct markov *model);

/* For each order, P(w) times the places.  A word's first letters take the contexts they have. */
void markov_expect(const struct markov *model, const uint8_t *codes, uint64_t length,
    double expected[MARKOV_ORDERS]);

#endif
