/*
 * Longest common extensions of two suffixes.  They are found by comparing, until that has cost as
 * much as building a sample would; then the sample is built, and bounds the cost of each.
 */
#ifndef ENGINE_BUCKET_LCE_H
#define ENGINE_BUCKET_LCE_H

#include <pthread.h>
#include <stdatomic.h>
#include <stdint.h>

#include "seq/text.h"
#include "engine/bucket/difference_cover.h"

struct extender {
	const struct text *text;
	unsigned side;
	uint64_t direct; /* letters that are always compared: at least a period */
	uint64_t budget; /* of letters compared beyond those */
	_Atomic uint64_t spent;
	struct sample *_Atomic sample;
	pthread_mutex_t lock;
};

/* `side` is that of the sample. */
void extender_init(struct extender *extender, const struct text *text, unsigned side);
void extender_free(struct extender *extender);

/* How many letters two different positions share, up to `limit`.  Safe on any thread. */
int extender_extend(
    struct extender *extender, uint64_t a, uint64_t b, uint64_t limit, uint64_t *shared);

#endif
