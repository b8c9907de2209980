/*
 * Suffix arrays, and the lengths of the longest common prefixes (LCP) of neighbouring suffixes.  A
 * suffix comes before those that it is a prefix of.  The lengths are given in permuted form:
 * plcp[p] belongs to the suffix at position p and the one sorted before it, and is 0 for the first.
 */
#ifndef ALGO_SUFFIX_ARRAY_H
#define ALGO_SUFFIX_ARRAY_H

#include <stdint.h>

/*
 * Fills `suffixes` for `size` `symbols`, fewer than UINT32_MAX, below `alphabet_size`.  Returns 0
 * or -1.
 */
int suffix_array_of_integers(
    const uint32_t *symbols, uint32_t size, uint32_t alphabet_size, uint32_t *suffixes);

/* Fills `plcp` from the `suffixes` of `size` `symbols`, the last of which occurs nowhere else. */
void plcp_of_integers(
    const uint32_t *symbols, uint32_t size, const uint32_t *suffixes, uint32_t *plcp);

/* Its first step: sets plcp[p] to the suffix that is sorted before p, or to p if none is. */
void plcp_link(const uint32_t *suffixes, uint32_t size, uint32_t *plcp);

#endif
