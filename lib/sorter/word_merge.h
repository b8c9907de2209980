/* Merges sorted runs of words that lie one after another in a spool. */
#ifndef SORTER_WORD_MERGE_H
#define SORTER_WORD_MERGE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "wordlist/spool.h"

/* The memory that each run needs. */
enum { MERGE_RUN_BYTES = 1 << 16 };

typedef int word_sink(void *context, const struct word *word);

/*
 * Run i lies from bounds[i] to bounds[i + 1].  With `unique`, no run may hold a word twice, and
 * the sink gets each word once.
 */
int words_merge(const struct spool *spool, const uint64_t *bounds, size_t run_count, bool unique,
    word_sink *sink, void *context);

#endif
