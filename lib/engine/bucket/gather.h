/* Making the items of selected suffixes that are far from any break. */
#ifndef ENGINE_BUCKET_GATHER_H
#define ENGINE_BUCKET_GATHER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "engine/bucket/job.h"
#include "engine/bucket/select.h"

enum { GATHER_MAX = 4096 };

/* Positions on the forward strand, as select_positions gives them, and then their suffixes. */
struct gathered {
	uint64_t first;
	size_t count;
	bool reverse; /* a suffix begins with the reverse complement of the four letters there */
	uint16_t offsets[GATHER_MAX + SELECT_SLACK];
	uint32_t buckets[GATHER_MAX + SELECT_SLACK];
	uint64_t items[GATHER_MAX + SELECT_SLACK];
};

/* Fills in the buckets and the items, and returns their number. */
size_t gather_items(const struct job *job, struct gathered *gathered);

#endif
