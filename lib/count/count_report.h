/* The results of a word counter: its words as a report, or their places. */
#ifndef COUNT_COUNT_REPORT_H
#define COUNT_COUNT_REPORT_H

#include "count/word_counter.h"
#include "word/report.h"

/*
 * Writes the words of `counter` that pass `filter` to `report`, in order, as part of the group of
 * words that the report has begun.  Beside each word stands its count; or its sample's name, if the
 * report's query has `owners`.  Returns 0 or -1.
 */
int count_report_words(
    struct word_counter *counter, struct count_filter filter, struct report *report);

/*
 * Sorts the places of the words of `counter` that pass `filter`.  Returns a sorter, ready to be
 * read, in which each tuple is one place; the caller frees it.  Returns NULL on failure.
 */
struct tuple_sorter *count_report_places(struct word_counter *counter, struct count_filter filter);

#endif
