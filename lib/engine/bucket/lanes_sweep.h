/* The two sweeps of lanes.h, for as many left letters as a number has lanes. */
#ifndef ENGINE_BUCKET_LANES_SWEEP_H
#define ENGINE_BUCKET_LANES_SWEEP_H

#include "engine/bucket/lanes.h"

struct sweep {
	const struct lanes *lanes;
	const struct item_format *format;
	struct suffix_group group;
	unsigned first_letter; /* that of lane 0 */
	bool unique;           /* unique words are wanted, not absent ones */
	uint64_t wanted;       /* the bits whose words are within the length bounds */
	uint64_t *hits;        /* for each item: the lane is a, and the bit the key's part of u */
};

/* Fills in the hits, each word once, and returns their number. */
uint64_t lanes_sweep(const struct sweep *sweep);

#endif
