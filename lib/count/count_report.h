/* The results of a word counter: its words as a report, or their places. */
#ifndef COUNT_COUNT_REPORT_H
#define COUNT_COUNT_REPORT_H

#include "count/word_counter.h"
#include "word/report.h"

/*
 * Writes the words of `counter` that pass `filter` into the current group of `report`, in order.  A
 * word's note is its count or, if the query has owners, its sample's name.  Returns 0 or -1.
 */
int count_report_words(
    struct word_counter *counter, struct count_filter filter, struct report *report);

/*
 * Sorts the places of the words of `counter` that pass `filter`.  Returns a sorter, ready to be
 * read, which the caller frees; or NULL.
 */
struct tuple_sorter *count_report_places(struct word_counter *counter, struct count_filter filter);

#endif
