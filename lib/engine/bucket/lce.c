#include "engine/bucket/lce.h"

#include "seq/text_compare.h"

/* Comparing this many more letters costs about as much as the cache misses of a look in the sample.
 */
enum { DIRECT_EXTRA = 1 << 13 };

void
extender_init(struct extender *extender, const struct text *text, unsigned side)
{
	/* Naming the sample's periods reads each letter 2 * side times, and some twice as often. */
	*extender = (struct extender){.text = text,
	    .side = side,
	    .direct = 2 * (uint64_t)side * side + DIRECT_EXTRA,
	    .budget = text_span(text) * 8 * side,
	    .lock = PTHREAD_MUTEX_INITIALIZER};
}

void
extender_free(struct extender *extender)
{
	sample_free(extender->sample);
	extender->sample = NULL;
}

static int
build_sample(struct extender *extender)
{
	pthread_mutex_lock(&extender->lock);
	if (!extender->sample && !error_pending()) {
		note("long repeats: sampling the suffixes with a period of %u",
		    extender->side * extender->side);
		extender->sample = sample_new(extender->text, extender->side);
	}
	pthread_mutex_unlock(&extender->lock);
	return extender->sample ? 0 : -1;
}

int
extender_extend(struct extender *extender, uint64_t a, uint64_t b, uint64_t limit, uint64_t *shared)
{
	uint64_t direct = extender->direct;
	uint64_t done = *shared = compare_letters(extender->text, a, b, min_u64(limit, direct));

	if (done < direct || done == limit)
		return 0;
	if (!extender->sample && extender->spent >= extender->budget && build_sample(extender))
		return -1;
	const struct sample *sample = extender->sample;

	if (sample)
		done = min_u64(max_u64(done, sample_shared(sample, a, b)), limit);
	uint64_t rest = compare_letters(extender->text, a + done, b + done, limit - done);

	if (!sample)
		extender->spent += rest;
	*shared = done + rest;
	return 0;
}
