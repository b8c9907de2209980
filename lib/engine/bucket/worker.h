/*
 * One thread's work on a bucket.  A group of suffixes is split by one of two rounds, which reports
 * the repeats that it finds and defers the parts that may hold longer ones.
 */
#ifndef ENGINE_BUCKET_WORKER_H
#define ENGINE_BUCKET_WORKER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/memory.h"
#include "engine/bucket/job.h"
#include "engine/bucket/lanes.h"
#include "engine/bucket/tree.h"

struct deferred_group {
	struct suffix_group group;
	bool stalled; /* the last round split nothing off it */
};

/* An all-zero struct is a new worker. */
struct worker {
	_Alignas(CACHE_LINE) const struct job *job;
	struct emitter *emitter;
	struct lanes lanes;
	struct tree *tree;
	struct pages spare, keys; /* each grows to a number for each item of a group */
	struct buffer codes;
	struct deferred_group *deferred;
	size_t deferred_count, deferred_capacity;
};

/* The most memory that a worker takes for each item of its largest bucket. */
enum { WORKER_BYTES_AN_ITEM = 2 * sizeof(uint64_t) + sizeof(struct deferred_group) / 2 };

/* Reports the words whose u starts with a bucket's prefix.  The items have their first keys. */
int worker_run(struct worker *worker, const struct job *job, struct suffix_group bucket,
    struct emitter *emitter);
void worker_free(struct worker *worker);

/* For the rounds: `part` of `whole` is to be split further, unless its words would be too long. */
int worker_defer(struct worker *worker, struct suffix_group part, struct suffix_group whole);

/* Suffixes that tie and have not reached a break go on to the next key. */
int defer_tie(struct worker *worker, struct suffix_group group, size_t start, size_t end);

/* Sorts the items by the keys that they have. */
int key_round(struct worker *worker, struct suffix_group group);

/* Splits the items, ordered by left letter and position, by where each leaves a random one. */
int pivot_round(struct worker *worker, struct suffix_group group);

#endif
