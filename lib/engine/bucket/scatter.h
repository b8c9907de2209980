/* One pass over the text, which deals the suffixes of some buckets into a buffer. */
#ifndef ENGINE_BUCKET_SCATTER_H
#define ENGINE_BUCKET_SCATTER_H

#include <stddef.h>
#include <stdint.h>

#include "engine/bucket/census.h"

struct pass {
	const uint32_t *buckets; /* ascending */
	size_t bucket_count;
	uint64_t *items;
	uint64_t *starts; /* filled here: buckets[i] is the items from starts[i] to starts[i + 1] */
};

/* The memory that scatter_pass uses beside the pass's own. */
uint64_t scatter_memory(const struct census *census);

int scatter_pass(const struct census *census, const struct pass *pass);

#endif
