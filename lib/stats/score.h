/* How surprising it is that words are absent, after Koulouras and Frith (NAR 49:3139, 2021). */
#ifndef STATS_SCORE_H
#define STATS_SCORE_H

#include "io/output.h"
#include "stats/markov.h"
#include "wordlist/word_reader.h"

enum correction { CORRECTION_BONFERRONI, CORRECTION_FDR, CORRECTION_NONE };

struct score_options {
	unsigned max_order;
	enum correction correction;
	double threshold; /* the largest adjusted p-value that is printed */
	const char *temporary_directory;
};

/* Prints a table of the reader's words, in their order.  They are in the model's alphabet. */
int words_score(struct word_reader *reader, const struct markov *model,
    const struct score_options *options, struct output *output);

#endif
