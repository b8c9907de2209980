/*
 * Longest common extensions (LCE) of two suffixes.  They are found by comparing, until that has
 * cost as much as building a sample would; then the sample is built, and bounds the cost of each.
 */
#include "engine/bucket/private.h"

#include "seq/text_compare.h"

/*
 * Comparing this many more letters costs about as much as the cache misses of a look in the sample.
 */
enum { DIRECT_EXTRA = 1 << 13 };

void
lce_init(struct lce *lce, const struct text *text, unsigned side)
{
	/* Naming the sample's periods reads each letter 2 * side times, and some twice as often. */
	*lce = (struct lce){.text = text,
	    .side = side,
	    .direct = 2 * (uint64_t)side * side + DIRECT_EXTRA,
	    .quota = text_span(text) * 8 * side,
	    .lock = PTHREAD_MUTEX_INITIALIZER};
}

void
lce_free(struct lce *lce)
{
	cover_free(lce->cover);
	lce->cover = NULL;
}

static int
build_sample(struct lce *lce)
{
	pthread_mutex_lock(&lce->lock);
	if (!lce->cover && !error_pending()) {
		verbose("long repeats: sampling the suffixes with a period of %u",
		    lce->side * lce->side);
		lce->cover = cover_new(lce->text, lce->side);
	}
	pthread_mutex_unlock(&lce->lock);
	return lce->cover ? 0 : -1;
}

int
lce_query(struct lce *lce, uint64_t a, uint64_t b, uint64_t limit, uint64_t *length)
{
	uint64_t direct = lce->direct;
	uint64_t done = *length = compare_letters(lce->text, a, b, min_u64(limit, direct));

	if (done < direct || done == limit)
		return 0;
	if (!lce->cover && lce->spent >= lce->quota && build_sample(lce))
		return -1;
	const struct difference_cover *cover = lce->cover;

	if (cover)
		done = min_u64(max_u64(done, cover_lce(cover, a, b)), limit);
	uint64_t rest = compare_letters(lce->text, a + done, b + done, limit - done);

	if (!cover)
		lce->spent += rest;
	*length = done + rest;
	return 0;
}
