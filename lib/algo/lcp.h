/* The sorted suffixes of a string of symbols that ends with a 0. */
#ifndef ALGO_LCP_H
#define ALGO_LCP_H

#include <stdint.h>

/* The readable bytes that must follow the symbols. */
enum { SYMBOL_PADDING = 64 };

/*
 * Fills `order` with the suffixes in ascending order, and common[p] with the number of symbols that
 * the suffix at p shares with the one before it, up to its first 0.  The size is below 2^31.
 */
int sort_suffixes(
    const uint8_t *symbols, uint32_t size, unsigned threads, uint32_t *order, uint32_t *common);

#endif
