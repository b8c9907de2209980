/* A queue of filled items between a producer's thread and its consumer. */
#include "base/pipeline.h"

#include <bsd/sys/queue.h>
#include <stdlib.h>
#include <time.h>

#include "base/bits.h"
#include "base/error.h"
#include "base/memory.h"
#include "base/tasks.h"

enum { STARVED_NANOSECONDS = 200000000, SECOND = 1000000000 };

struct slot {
	STAILQ_ENTRY(slot) link;
	max_align_t item[];
};

struct pipeline {
	const struct producer *producer;
	void *context;
	pthread_t thread;
	bool threaded;

	pthread_mutex_t lock;
	pthread_cond_t changed;
	STAILQ_HEAD(, slot) filled, spare; /* the first filled one may be in use */
	size_t count, limit;               /* of filled slots */
	int more;                          /* as `fill` last returned */
	bool in_use, stopping;
};

/* Called with the lock, which it releases while it fills. */
static void
fill_slot(struct pipeline *pipeline)
{
	struct slot *slot = STAILQ_FIRST(&pipeline->spare);

	if (slot)
		STAILQ_REMOVE_HEAD(&pipeline->spare, link);
	pthread_mutex_unlock(&pipeline->lock);
	if (!slot)
		slot = memory_zeroed(1, sizeof(*slot) + pipeline->producer->item_size);
	const int more = slot ? pipeline->producer->fill(pipeline->context, slot->item) : -1;

	pthread_mutex_lock(&pipeline->lock);
	if (slot)
		STAILQ_INSERT_TAIL(more > 0 ? &pipeline->filled : &pipeline->spare, slot, link);
	pipeline->count += more > 0;
	pipeline->more = more;
	pthread_cond_broadcast(&pipeline->changed);
}

static void *
produce(void *context)
{
	struct pipeline *pipeline = context;

	pthread_mutex_lock(&pipeline->lock);
	while (pipeline->more > 0 && !pipeline->stopping)
		if (pipeline->count < pipeline->limit)
			fill_slot(pipeline);
		else
			pthread_cond_wait(&pipeline->changed, &pipeline->lock);
	pthread_mutex_unlock(&pipeline->lock);
	return NULL;
}

struct pipeline *
pipeline_start(const struct producer *producer, void *context, size_t ahead)
{
	struct pipeline *pipeline = memory_alloc(1, sizeof(*pipeline));

	if (!pipeline)
		return NULL;
	*pipeline = (struct pipeline){producer, context, .lock = PTHREAD_MUTEX_INITIALIZER,
	    .changed = PTHREAD_COND_INITIALIZER, .limit = ahead + 1, .more = 1};
	STAILQ_INIT(&pipeline->filled);
	STAILQ_INIT(&pipeline->spare);
	pipeline->threaded = ahead && !(errno = thread_start(&pipeline->thread, produce, pipeline));
	if (pipeline->threaded || !producer->needs_thread)
		return pipeline;
	(void)fail_errno("cannot start a thread");
	free(pipeline);
	return NULL;
}

/* Waits a while for a change to `pipeline`, whose lock is held.  If none comes, `mate` may grow. */
static void
wait_beside(struct pipeline *pipeline, struct pipeline *mate)
{
	struct timespec until;

	clock_gettime(CLOCK_REALTIME, &until);
	until.tv_nsec += STARVED_NANOSECONDS;
	until.tv_sec += until.tv_nsec / SECOND;
	until.tv_nsec %= SECOND;
	if (pthread_cond_timedwait(&pipeline->changed, &pipeline->lock, &until) == 0 || !mate)
		return;
	pthread_mutex_unlock(&pipeline->lock);
	pthread_mutex_lock(&mate->lock);
	mate->limit = max_u64(mate->limit, mate->count + 1);
	pthread_cond_broadcast(&mate->changed);
	pthread_mutex_unlock(&mate->lock);
	pthread_mutex_lock(&pipeline->lock);
}

int
pipeline_next(struct pipeline *pipeline, struct pipeline *mate, void **item)
{
	pthread_mutex_lock(&pipeline->lock);
	if (pipeline->in_use) {
		struct slot *used = STAILQ_FIRST(&pipeline->filled);

		STAILQ_REMOVE_HEAD(&pipeline->filled, link);
		STAILQ_INSERT_HEAD(&pipeline->spare, used, link);
		pipeline->count--;
		pthread_cond_broadcast(&pipeline->changed);
	}
	while (pipeline->count == 0 && pipeline->more > 0)
		if (pipeline->threaded)
			wait_beside(pipeline, mate);
		else
			fill_slot(pipeline);
	pipeline->in_use = pipeline->count > 0;
	*item = pipeline->in_use ? STAILQ_FIRST(&pipeline->filled)->item : NULL;
	const int result = pipeline->in_use ? 1 : pipeline->more;

	pthread_mutex_unlock(&pipeline->lock);
	return result;
}

void
pipeline_stop(struct pipeline *pipeline)
{
	if (!pipeline)
		return;
	pthread_mutex_lock(&pipeline->lock);
	pipeline->stopping = true;
	pthread_cond_broadcast(&pipeline->changed);
	pthread_mutex_unlock(&pipeline->lock);
	if (pipeline->threaded)
		pthread_join(pipeline->thread, NULL);
	STAILQ_CONCAT(&pipeline->spare, &pipeline->filled);
	for (struct slot *slot = STAILQ_FIRST(&pipeline->spare), *next; slot; slot = next) {
		next = STAILQ_NEXT(slot, link);
		if (pipeline->producer->release)
			pipeline->producer->release(slot->item);
		free(slot);
	}
	free(pipeline);
}
