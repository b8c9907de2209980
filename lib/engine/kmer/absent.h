/* The k-mer engine: minimal absent words of a small length, read off a set of k-mers. */
#ifndef ENGINE_KMER_ABSENT_H
#define ENGINE_KMER_ABSENT_H

#include "engine/kmer/set.h"
#include "seq/alphabet.h"
#include "word/report.h"

/* Reports the words up to the closed set's depth into the current group, in canonical order. */
int kmer_report_absent(
    const struct kmer_set *set, const struct alphabet *alphabet, struct report *report);

#endif
