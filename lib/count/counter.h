/*
 * Counts words in bounded memory.  Each occurrence becomes a record, and sorting brings a word's
 * records together.  On both strands, a word and its reverse complement are counted as one.
 */
#ifndef COUNT_COUNTER_H
#define COUNT_COUNTER_H

#include <stdbool.h>
#include <stdint.h>

#include "match/hits.h"
#include "sorter/record_sorter.h"
#include "word/report.h"

struct counter_plan {
	unsigned bits;
	bool both_strands;
	uint64_t length; /* of every word, or 0 */
	bool by_target;  /* it matters which target has a word, or there are vetoes */
	bool by_place;   /* the places of the words are wanted, and not the words */
	unsigned threads;
	uint64_t memory;
	const char *directory;
};

/* The words that are wanted in the end. */
struct count_filter {
	uint64_t min_places, min_targets;
};

struct counter;

struct counter *counter_new(const struct counter_plan *plan);
void counter_free(struct counter *counter);

/* Counts a batch's words.  With `veto` they are never wanted, whatever the targets have. */
int counter_add(struct counter *counter, const struct hits *hits, bool veto);

/* Reports the wanted words in order, with their counts as notes. */
int counter_report(struct counter *counter, struct count_filter filter, struct report *report);

/*
 * For a plan by place, instead: a sorter that has been started, and whose records are the wanted
 * words' starts, with the hits' base added.  It belongs to the counter.  NULL on failure.
 */
struct record_sorter *counter_places(struct counter *counter, struct count_filter filter);

#endif
