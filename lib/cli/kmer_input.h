/* Short absent words from a set of k-mers, for which the input is streamed and not kept. */
#ifndef CLI_KMER_INPUT_H
#define CLI_KMER_INPUT_H

#include <stdbool.h>

#include "cli/command.h"
#include "engine/kmer/set.h"
#include "word/report.h"

/* Whether that serves the invocation.  The text has had its first reader_fill. */
bool kmer_suits(const struct invocation *call, const struct text *text);

/* Reads the rest of the input, and reports its words as one group. */
int emit_from_kmers(
    struct invocation *call, struct reader *reader, struct text *text, struct report *report);

/* Makes a closed set of what the text holds and the rest of the input.  It may always be freed. */
int kmers_read(const struct invocation *call, struct reader *reader, struct text *text,
    unsigned depth, struct kmer_set *set);

/* Whether such a set, and the batches of the input, fit the invocation's memory. */
bool kmers_fit(const struct invocation *call, const struct text *text, uint64_t depth);

#endif
