/* What the files of the k-mer engine share. */
#ifndef ENGINE_KMER_PRIVATE_H
#define ENGINE_KMER_PRIVATE_H

#include <stddef.h>
#include <stdint.h>

#include "engine/kmer/kmer.h"
#include "seq/text.h"

/*
 * sorted.c: The distinct words of one length in a text, in order, in space that does not follow the
 * length.
 */

/* Takes ascending indexes (see kmer.h), at least one, all above those of the call before. */
typedef int kmer_list_function(void *context, const uint64_t *indexes, size_t count);

/* A word must fit 64 bits.  It makes as many passes as it needs to use at most `memory` bytes. */
int kmers_in_order(const struct text *text, unsigned length, unsigned threads, uint64_t memory,
    kmer_list_function *function, void *context);

/* strands.c: The other strand of a bitmap of DNA words. */

/* Sets the bit of each word whose reverse complement's bit is set. */
int add_reverse_complements(uint64_t *bitmap, unsigned length, unsigned threads);

#endif
