/* The engine's choices for a text: its buckets, its items, and its passes within the memory. */
#ifndef ENGINE_BUCKET_PLAN_H
#define ENGINE_BUCKET_PLAN_H

#include <stddef.h>
#include <stdint.h>

#include "engine/bucket/census.h"
#include "engine/bucket/job.h"

/*
 * Sets the prefix letters, 0 for a text that is one bucket, and the item format.  The order of the
 * words follows from these, so they depend neither on the threads nor on the memory.
 */
void plan_items(struct job *job);

struct plan {
	uint32_t *buckets; /* those of the query's shard that hold a repeat */
	size_t bucket_count;
	uint64_t total_items, pass_items;
	unsigned cover_side;
};

/* Fails if the process cannot keep within `memory` bytes.  The caller frees `buckets` regardless.
 */
int plan_passes(struct plan *plan, const struct census *census, uint64_t memory);

/* The number of buckets, from the plan's `first`, that go into one pass. */
size_t plan_pass_length(const struct plan *plan, const struct census *census, size_t first);

#endif
