/* Sorts any number of words in bounded memory, by merging sorted runs from a temporary file. */
#ifndef SORTER_WORD_SORTER_H
#define SORTER_WORD_SORTER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "sorter/word_batch.h"
#include "word/report.h"
#include "wordlist/spool.h"

enum { SORTER_LEAST_BUDGET = 1 << 20 };

struct sorter_options {
	unsigned bits;
	uint64_t budget; /* bytes; at least SORTER_LEAST_BUDGET */
	bool unique;
	const char *temporary_directory;
};

struct word_sorter {
	struct sorter_options options;
	struct word_batch batch;
	struct spool spool;
	uint64_t *bounds; /* of the runs in the spool */
	size_t run_count, bound_capacity;
};

void sorter_init(struct word_sorter *sorter, const struct sorter_options *options);
int sorter_add(struct word_sorter *sorter, const struct word *word);

/* Writes the words, in word_compare's order, to the report's group, and leaves the sorter empty. */
int sorter_report(struct word_sorter *sorter, struct report *report);
void sorter_free(struct word_sorter *sorter);

#endif
