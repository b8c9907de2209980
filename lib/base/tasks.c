/* Threads that take task numbers from one atomic counter. */
#include "base/tasks.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdlib.h>

#include "base/bits.h"
#include "base/memory.h"

struct queue {
	task_function *function;
	void *context;
	size_t count;
	atomic_size_t next;
	atomic_bool failed;
};

struct runner {
	struct queue *queue;
	pthread_t id;
	unsigned number;
};

static void *
work(void *argument)
{
	const struct runner *runner = argument;
	struct queue *queue = runner->queue;

	/* A task that has been taken is always run: later ones may be waiting for it. */
	while (!queue->failed) {
		size_t task = queue->next++;

		if (task >= queue->count)
			break;
		if (queue->function(queue->context, task, runner->number))
			queue->failed = true;
	}
	return NULL;
}

int
thread_start(pthread_t *thread, void *(*function)(void *), void *argument)
{
	pthread_attr_t attributes;
	int cause = pthread_attr_init(&attributes);

	if (cause)
		return cause;
	if (!(cause = pthread_attr_setstacksize(&attributes, THREAD_STACK)))
		cause = pthread_create(thread, &attributes, function, argument);
	pthread_attr_destroy(&attributes);
	return cause;
}

int
tasks_run(unsigned threads, size_t count, task_function *function, void *context)
{
	struct queue queue = {.function = function, .context = context, .count = count};
	struct runner self = {.queue = &queue}, *others = NULL;
	unsigned wanted = (unsigned)min_u64(threads, count), started = 0;

	if (wanted > 1 && !(others = memory_alloc(wanted - 1, sizeof(*others))))
		return -1;
	for (; started + 1 < wanted; started++) {
		others[started] = (struct runner){.queue = &queue, .number = started + 1};
		if (thread_start(&others[started].id, work, &others[started]))
			break;
	}
	work(&self);
	while (started--)
		pthread_join(others[started].id, NULL);
	free(others);
	return queue.failed ? -1 : 0;
}
