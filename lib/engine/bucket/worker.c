#include "engine/bucket/private.h"

#include <stdlib.h>

#include "base/machine.h"

enum {
	KEY_ROUNDS_MAX = 10, /* beyond them, repeats are long, and pivots skip to their ends */
	PREFETCH_GROUPS = 3,
	PREFETCH_ITEMS = 16
};

int
worker_defer(struct worker *worker, struct suffix_group part, struct suffix_group whole)
{
	if (part.depth + 2 > worker->job->query->max_length)
		return 0;
	if (RESERVE(worker->deferred, worker->deferred_capacity, worker->deferred_count + 1))
		return -1;
	worker->deferred[worker->deferred_count++] =
	    (struct deferred_group){part, part.count == whole.count};
	return 0;
}

ALWAYS_INLINE size_t
refill_body(const struct job *job, struct suffix_group group)
{
	const struct item_format format = job->format;

	for (size_t i = 0; i < group.count; i++) {
		if (i + PREFETCH_ITEMS < group.count)
			item_prefetch(
			    &job->format, job->text, group.items[i + PREFETCH_ITEMS], group.depth);
		group.items[i] = item_at_depth(&format, job->text, group.items[i], group.depth);
	}
	return group.count;
}

WITH_AVX2_CLONE(
    size_t, refill, refill_body, (const struct job *job, struct suffix_group group), (job, group))

static int
split_next_group(struct worker *worker)
{
	const struct job *job = worker->job;
	struct deferred_group next = worker->deferred[--worker->deferred_count];

	if (worker->deferred_count >= PREFETCH_GROUPS) {
		struct suffix_group ahead =
		    worker->deferred[worker->deferred_count - PREFETCH_GROUPS].group;

		for (size_t i = 0; i < min_u64(ahead.count, PREFETCH_ITEMS); i++)
			item_prefetch(&job->format, job->text, ahead.items[i], ahead.depth);
	}
	if (next.stalled || next.group.depth > KEY_ROUNDS_MAX * job->format.key_letters)
		return pivot_round(worker, next.group);
	refill(job, next.group);
	return key_round(worker, next.group);
}

int
worker_run(struct worker *worker, const struct job *job, struct suffix_group bucket,
    struct emitter *emitter)
{
	if (bucket.count < 2)
		return 0;
	if (!job->consumer && !tree_serves(worker->tree, job)) {
		tree_free(worker->tree);
		if (!(worker->tree = tree_new(job)))
			return -1;
	}
	worker->job = job;
	worker->emitter = emitter;
	worker->deferred_count = 0;
	if (!job->consumer)
		lanes_init(&worker->lanes, &job->format);
	if (pages_reserve(&worker->spare, bucket.count, sizeof(uint64_t), PAGES_DENSE) ||
	    key_round(worker, bucket))
		return -1;
	while (worker->deferred_count)
		if (split_next_group(worker))
			return -1;
	return 0;
}

void
worker_free(struct worker *worker)
{
	tree_free(worker->tree);
	pages_free(&worker->spare);
	pages_free(&worker->keys);
	pages_free(&worker->lcp);
	buffer_free(&worker->codes);
	free(worker->deferred);
	*worker = (struct worker){0};
}
