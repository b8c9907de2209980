/*
 * Longest common extensions of two suffixes.  They are found by comparing, until that has cost as
 * much as building a sample would; then the sample is built, and bounds the cost of each.
 */
#ifndef ENGINE_BUCKET_LCE_H
#define ENGINE_BUCKET_LCE_H

#include <pthread.h>
#include <stdatomic.h>
#include <stdint.h>

#include "engine/bucket/difference_cover.h"
#include "seq/text.h"

struct lce {
	const struct text *text;
	unsigned side;
	uint64_t direct; /* letters that are always compared: at least a period */
	uint64_t budget; /* of letters compared beyond those */
	_Atomic uint64_t spent;
	struct difference_cover *_Atomic cover;
	pthread_mutex_t lock;
};

/* `side` is that of the sample. */
void lce_init(struct lce *lce, const struct text *text, unsigned side);
void lce_free(struct lce *lce);

/* How many letters two different positions share, up to `limit`.  Safe on any thread. */
int lce_query(struct lce *lce, uint64_t a, uint64_t b, uint64_t limit, uint64_t *length);

#endif
