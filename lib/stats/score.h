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

/* The text that each group's words are absent from. */
struct score_texts {
	const struct alphabet *alphabet;
	void *context;
	const struct markov *(*begin_group)(void *context, const char *name); /* NULL on failure */
	void (*check_word)(void *context, const struct word *word);
};

/* Scores the words of `reader` against `texts` by `options`, onto `output`.  Returns 0 or -1. */
int words_score(struct word_reader *reader, const struct score_texts *texts,
    const struct score_options *options, struct output *output);

#endif
