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

/*
 * Fills `plcp` from `suffixes`, on `threads`.  The last of `symbols` must be unique.  Returns 0 or
 * -1.
 */
int plcp_of_integers(const uint32_t *symbols, uint32_t size, const uint32_t *suffixes,
    unsigned threads, uint32_t *plcp);

/*
 * For another notion of a common prefix.  From `first` to `end`, plcp[p] holds the position of the
 * suffix that is sorted before p, or p itself if none is.  The function replaces it by the length.
 */
typedef void plcp_function(const void *text, uint32_t first, uint32_t end, uint32_t *plcp);

/* As plcp_of_integers, where `function` compares the suffixes of `text`. */
int plcp_build(plcp_function *function, const void *text, uint32_t size, const uint32_t *suffixes,
    unsigned threads, uint32_t *plcp);

#endif
