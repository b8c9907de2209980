/*
 * Permuted LCP arrays in linear time: a suffix shares at most one symbol fewer with its predecessor
 * than the suffix to its left does.
 */
#include "algo/suffix_array.h"

enum { LOOK_AHEAD = 24 };

void
plcp_link(const uint32_t *suffixes, uint32_t size, uint32_t *plcp)
{
	for (uint32_t rank = 0; rank < size; rank++) {
		if (size - rank > LOOK_AHEAD)
			__builtin_prefetch(&plcp[suffixes[rank + LOOK_AHEAD]], 1);
		plcp[suffixes[rank]] = suffixes[rank ? rank - 1 : 0];
	}
}

void
plcp_of_integers(const uint32_t *symbols, uint32_t size, const uint32_t *suffixes, uint32_t *plcp)
{
	plcp_link(suffixes, size, plcp);
	for (uint32_t p = 0, length = 0; p < size; p++) {
		while (plcp[p] != p && symbols[p + length] == symbols[plcp[p] + length])
			length++;
		plcp[p] = length;
		length -= length > 0;
	}
}
