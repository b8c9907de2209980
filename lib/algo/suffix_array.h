/* Suffix sorting over an alphabet of integers, which libdivsufsort does not take. */
#ifndef ALGO_SUFFIX_ARRAY_H
#define ALGO_SUFFIX_ARRAY_H

#include <stdint.h>

/*
 * Sorts the suffixes of `size` symbols, each below `alphabet_size`, in linear time.  A suffix comes
 * before those that it is a prefix of.  `size` is below UINT32_MAX.
 */
int suffix_array_build(
    const uint32_t *symbols, uint32_t size, uint32_t alphabet_size, uint32_t *suffixes);

#endif
