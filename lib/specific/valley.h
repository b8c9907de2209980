/*
 * Chooses the count that parts sequencing errors from true words.  Errors make many words that are
 * rare, and true words have counts around the coverage.  The valley lies between the two.
 */
#ifndef SPECIFIC_VALLEY_H
#define SPECIFIC_VALLEY_H

#include "count/word_counter.h"

/*
 * Sets `filter->min_count` to the valley in the counts of the words of `counter` that pass the rest
 * of `filter`, and tells the user; or to 1, with a warning, if there is none.  `length` is that of
 * the words, or 0 if they differ.  Returns 0 or -1.
 */
int valley_choose(struct word_counter *counter, uint64_t length, struct count_filter *filter);

#endif
