/* Counts the occurrences of words, from any number of threads, in space for the distinct ones. */
#ifndef MATCH_COUNTER_H
#define MATCH_COUNTER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "match/suffix_index.h"
#include "word/report.h"

/* Which words are wanted in the end. */
struct count_filter {
	uint64_t min_count;
	size_t in_all; /* the number of files, if a word must be in every one; else 0 */
};

struct counter;

/* On both strands, an occurrence of a word is also one of its reverse complement. */
struct counter *counter_new(
    unsigned bits, bool both_strands, struct count_filter filter, unsigned threads);
void counter_free(struct counter *counter);

/* Files count from 0.  Flush, with no thread at work, before the next file and at the end. */
int counter_add(
    struct counter *counter, unsigned thread, struct factor word, uint64_t times, size_t file);
int counter_flush(struct counter *counter, size_t file);

/* At the end, on one thread: 1 if a word passes the filter, 0 if not, or -1. */
int counter_wants(struct counter *counter, struct factor word);

/* Reports the words that pass, in canonical order, with their counts as notes. */
int counter_report(const struct counter *counter, struct report *report);

#endif
