#include "seqio/record_queue.h"

#include <stdlib.h>
#include <time.h>

#include "base/tasks.h"
#include "seqio/batches.h"

enum { CHUNKS_AHEAD = 4, PATIENCE_MILLISECONDS = 200 };

/* It has its own copy of all that the thread uses, since it may have to be left behind. */
struct record_queue {
	struct buffer strings;
	struct string_list paths;
	struct inputs inputs;
	struct read_options options;
	struct input_traits seen, *shared_seen;
	struct originals originals;

	pthread_t thread;
	pthread_mutex_t lock;
	pthread_cond_t changed;
	struct chunk *first, *last, *in_use, *spare;
	size_t waiting, limit;
	bool stopping, ended, failed;
};

static void
free_chunks(struct chunk *chunk)
{
	for (struct chunk *next; chunk; chunk = next) {
		next = chunk->next;
		text_free(&chunk->text);
		originals_free(&chunk->records);
		free(chunk);
	}
}

/* Waits for room.  Returns NULL on failure, and when the queue is stopping. */
static struct chunk *
take_spare(struct record_queue *queue)
{
	pthread_mutex_lock(&queue->lock);
	while (queue->waiting >= queue->limit && !queue->stopping)
		pthread_cond_wait(&queue->changed, &queue->lock);
	const bool stopping = queue->stopping;
	struct chunk *chunk = stopping ? NULL : queue->spare;

	if (chunk) {
		queue->spare = chunk->next;
		chunk->next = NULL;
	}
	pthread_mutex_unlock(&queue->lock);
	if (!chunk && !stopping && (chunk = memory_zeroed(1, sizeof(*chunk))) &&
	    text_init(&chunk->text)) {
		free_chunks(chunk);
		return NULL;
	}
	return chunk;
}

static int
put_batch(void *context, struct batch *batch)
{
	struct record_queue *queue = context;
	const struct layout *layout = &batch->text->layout;
	const size_t count = layout->record_count - batch->text->open;

	if (batch->text->open)
		batch->end = layout->records[count].start;
	if (count == 0)
		return 0;
	struct chunk *chunk = take_spare(queue);

	if (!chunk || text_copy(&chunk->text, batch->text) ||
	    originals_move(&chunk->records, &queue->originals, count)) {
		free_chunks(chunk);
		return -1;
	}
	pthread_mutex_lock(&queue->lock);
	*(queue->first ? &queue->last->next : &queue->first) = chunk;
	queue->last = chunk;
	queue->waiting++;
	pthread_cond_broadcast(&queue->changed);
	pthread_mutex_unlock(&queue->lock);
	return 0;
}

static void *
read_all(void *context)
{
	struct record_queue *queue = context;
	struct batches batches = {
	    .threads = 1, .growing = true, .plan = {.converting = true, .more_follow = true}};
	const bool failed = batches_open(&batches, &queue->inputs, &queue->options) ||
	    batches_run(&batches, put_batch, queue);

	batches_close(&batches);
	inputs_close(&queue->inputs);
	pthread_mutex_lock(&queue->lock);
	queue->ended = true;
	queue->failed = failed;
	pthread_cond_broadcast(&queue->changed);
	pthread_mutex_unlock(&queue->lock);
	return NULL;
}

static void
free_queue(struct record_queue *queue)
{
	free_chunks(queue->first);
	free_chunks(queue->in_use);
	free_chunks(queue->spare);
	originals_free(&queue->originals);
	free(queue->paths.items);
	buffer_free(&queue->strings);
	free(queue);
}

/* The regions follow the paths in one list. */
static int
copy_strings(struct record_queue *queue, const char *const *paths, size_t count)
{
	struct string_list *regions = &queue->options.regions;

	for (size_t i = 0; i < count + regions->count; i++) {
		const char *string = i < count ? paths[i] : regions->items[i - count];

		if (buffer_append(&queue->strings, string, strlen(string) + 1))
			return -1;
	}
	for (size_t at = 0; at < queue->strings.size;
	     at += strlen((char *)queue->strings.data + at) + 1)
		if (string_list_add(&queue->paths, (char *)queue->strings.data + at))
			return -1;
	regions->items = regions->count ? queue->paths.items + count : NULL;
	return 0;
}

struct record_queue *
record_queue_start(
    const char *const *paths, size_t count, const struct read_options *options, unsigned threads)
{
	struct record_queue *queue = memory_alloc(1, sizeof(*queue));

	if (!queue)
		return NULL;
	*queue = (struct record_queue){.options = *options,
	    .shared_seen = options->seen,
	    .lock = PTHREAD_MUTEX_INITIALIZER,
	    .changed = PTHREAD_COND_INITIALIZER,
	    .limit = CHUNKS_AHEAD};
	queue->options.seen = &queue->seen;
	queue->options.originals = &queue->originals;
	if (copy_strings(queue, paths, count) == 0) {
		inputs_init(&queue->inputs, queue->paths.items, count, threads);
		if ((errno = thread_start(&queue->thread, read_all, queue)) == 0)
			return queue;
		(void)fail_errno("cannot start a thread");
	}
	free_queue(queue);
	return NULL;
}

/* Returns false if nothing happened in time. */
static bool
wait_a_while(struct record_queue *queue)
{
	struct timespec until;

	clock_gettime(CLOCK_REALTIME, &until);
	until.tv_nsec += PATIENCE_MILLISECONDS * 1000000L;
	until.tv_sec += until.tv_nsec / 1000000000;
	until.tv_nsec %= 1000000000;
	return pthread_cond_timedwait(&queue->changed, &queue->lock, &until) == 0;
}

/*
 * After a failure the thread may be waiting for a pipe or a FIFO.  It then ends with the process.
 */
void
record_queue_stop(struct record_queue *queue)
{
	if (!queue)
		return;
	pthread_mutex_lock(&queue->lock);
	queue->stopping = true;
	pthread_cond_broadcast(&queue->changed);
	while (!queue->ended && wait_a_while(queue))
		;
	const bool ended = queue->ended;

	pthread_mutex_unlock(&queue->lock);
	if (!ended) {
		pthread_detach(queue->thread);
		return;
	}
	pthread_join(queue->thread, NULL);
	if (queue->shared_seen)
		queue->shared_seen->traits |= queue->seen.traits;
	free_queue(queue);
}

/* Returns whether the mate has failed. */
static bool
let_grow(struct record_queue *mate)
{
	pthread_mutex_lock(&mate->lock);
	const bool failed = mate->failed;

	mate->limit = max_u64(mate->limit, mate->waiting + 1);
	pthread_cond_broadcast(&mate->changed);
	pthread_mutex_unlock(&mate->lock);
	return failed;
}

int
record_queue_next(struct record_queue *queue, struct record_queue *mate, const struct chunk **chunk)
{
	bool failed = false;

	pthread_mutex_lock(&queue->lock);
	if (queue->in_use) {
		queue->in_use->next = queue->spare;
		queue->spare = queue->in_use;
	}
	while (!queue->first && !queue->ended && !failed)
		if (!wait_a_while(queue) && mate) {
			pthread_mutex_unlock(&queue->lock);
			failed = let_grow(mate);
			pthread_mutex_lock(&queue->lock);
		}
	failed = failed || queue->failed;
	if ((*chunk = queue->in_use = queue->first)) {
		queue->first = queue->in_use->next;
		queue->in_use->next = NULL;
		queue->waiting--;
		pthread_cond_broadcast(&queue->changed);
	}
	pthread_mutex_unlock(&queue->lock);
	return failed ? -1 : *chunk != NULL;
}

const struct originals *
record_queue_origin(const struct record_queue *queue)
{
	return &queue->originals;
}
