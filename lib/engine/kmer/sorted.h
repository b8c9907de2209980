/* The distinct words of one length in a text, in order, in space that does not follow the length.
 */
#ifndef ENGINE_KMER_SORTED_H
#define ENGINE_KMER_SORTED_H

#include <stddef.h>
#include <stdint.h>

#include "seq/text.h"

/* Takes ascending indexes (see set.h), at least one, all above those of the call before. */
typedef int kmer_list_function(void *context, const uint64_t *indexes, size_t count);

/* A word must fit 64 bits.  It makes as many passes as it needs to use at most `memory` bytes. */
int kmers_in_order(const struct text *text, unsigned length, unsigned threads, uint64_t memory,
    kmer_list_function *function, void *context);

#endif
