/* Sorts any number of words in bounded memory: by length, and then alphabetically. */
#ifndef SORTER_WORD_SORTER_H
#define SORTER_WORD_SORTER_H

#include <stdbool.h>
#include <stdint.h>

#include "sorter/tuple_sorter.h"
#include "word/report.h"
#include "word/word.h"

/* Set the first two members, and leave the rest zero.  Equal words sort by what they keep. */
struct word_sorter {
	unsigned bits; /* of a letter */
	bool counts;   /* a word keeps its count and file; else it keeps its note */

	struct tuple_sorter *tuples;
	struct buffer bytes, last; /* the tuple at hand as a string, and the one before it */
};

/* Readies `sorter` to take `memory` bytes, and a file in `directory`.  Returns 0 or -1. */
int word_sorter_open(struct word_sorter *sorter, uint64_t memory, const char *directory);

/* Adds a copy of `word` to `sorter`.  Returns 0 or -1. */
int word_sorter_add(struct word_sorter *sorter, const struct word *word);

/* Begins to read `sorter`, once all its words are added.  Returns 0 or -1. */
int word_sorter_start(struct word_sorter *sorter);

/* Gives the next `word` of `sorter`, until the next call.  Returns 1, 0 at the end, or -1. */
int word_sorter_next(struct word_sorter *sorter, struct word *word);

/*
 * In place of reading: moves the words of `sorter` to the current group of `report`, with `unique`
 * only one of those that are equal, notes and all.  More may then be added.  Returns 0 or -1.
 */
int word_sorter_report(struct word_sorter *sorter, bool unique, struct report *report);

/* Releases what `sorter` holds. */
void word_sorter_free(struct word_sorter *sorter);

#endif
