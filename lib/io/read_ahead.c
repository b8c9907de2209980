/* A thread that keeps a ring of chunks filled from the source below. */
#include "io/layer.h"

#include <pthread.h>
#include <string.h>

#include "base/bits.h"
#include "base/error.h"
#include "base/memory.h"
#include "base/tasks.h"

enum { CHUNKS = 4 };

struct ahead {
	struct layer layer;
	pthread_t thread;
	pthread_mutex_t lock;
	pthread_cond_t changed;
	bool started, stopping;
	size_t filled, taken;  /* chunks, since the start */
	ssize_t sizes[CHUNKS]; /* the last is 0 or -1 */
	uint8_t chunks[CHUNKS][LAYER_ROOM];
};

static ssize_t
copy_chunk(struct source *from, uint8_t *to)
{
	const uint8_t *data;
	size_t size;

	if (source_peek(from, 1, &data, &size))
		return -1;
	size = min_u64(size, LAYER_ROOM);
	memcpy(to, data, size);
	source_skip(from, size);
	return (ssize_t)size;
}

static void *
fill_ring(void *context)
{
	struct ahead *ahead = context;
	bool more = true;

	while (more) {
		size_t slot = ahead->filled % CHUNKS;

		ahead->sizes[slot] = copy_chunk(ahead->layer.below, ahead->chunks[slot]);
		more = ahead->sizes[slot] > 0;
		pthread_mutex_lock(&ahead->lock);
		ahead->filled++;
		pthread_cond_signal(&ahead->changed);
		while (more && !ahead->stopping && ahead->filled - ahead->taken == CHUNKS)
			pthread_cond_wait(&ahead->changed, &ahead->lock);
		more = more && !ahead->stopping;
		pthread_mutex_unlock(&ahead->lock);
	}
	return NULL;
}

static ssize_t
ahead_read(struct layer *layer, uint8_t *to)
{
	struct ahead *ahead = (struct ahead *)layer;
	size_t slot = ahead->taken % CHUNKS;

	if (!ahead->started)
		return copy_chunk(layer->below, to);

	pthread_mutex_lock(&ahead->lock);
	while (ahead->filled == ahead->taken)
		pthread_cond_wait(&ahead->changed, &ahead->lock);
	pthread_mutex_unlock(&ahead->lock);

	ssize_t size = ahead->sizes[slot];

	if (size <= 0)
		return size;
	memcpy(to, ahead->chunks[slot], (size_t)size);
	pthread_mutex_lock(&ahead->lock);
	ahead->taken++;
	pthread_cond_signal(&ahead->changed);
	pthread_mutex_unlock(&ahead->lock);
	return size;
}

static void
ahead_finish(struct layer *layer)
{
	struct ahead *ahead = (struct ahead *)layer;

	if (!ahead->started)
		return;
	pthread_mutex_lock(&ahead->lock);
	ahead->stopping = true;
	pthread_cond_signal(&ahead->changed);
	pthread_mutex_unlock(&ahead->lock);
	source_interrupt(layer->below);
	pthread_join(ahead->thread, NULL);
}

int
layer_read_ahead(struct source *source)
{
	struct ahead *ahead = memory_zeroed(1, sizeof(*ahead));

	if (!ahead)
		return -1;
	ahead->layer = (struct layer){.read = ahead_read, .finish = ahead_finish};
	ahead->lock = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
	ahead->changed = (pthread_cond_t)PTHREAD_COND_INITIALIZER;
	if (source_stack(source, &ahead->layer))
		return -1;
	ahead->started = thread_start(&ahead->thread, fill_ring, ahead) == 0;
	return 0;
}
