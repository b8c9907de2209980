/* The other strand of a bitmap of DNA words. */
#ifndef ENGINE_KMER_STRANDS_H
#define ENGINE_KMER_STRANDS_H

#include <stdint.h>

/* Sets the bit of each word whose reverse complement's bit is set. */
int add_reverse_complements(uint64_t *bitmap, unsigned length, unsigned threads);

#endif
