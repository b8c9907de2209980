/* Running numbered tasks on threads. */
#ifndef BASE_TASKS_H
#define BASE_TASKS_H

#include <pthread.h>
#include <stddef.h>

enum { THREADS_MAX = 1024, THREAD_STACK = 2 << 20 };

/*
 * Starts `thread` on `function(argument)`, with a stack small enough for a limit on the address
 * space.  Returns 0 or an errno, as pthread_create does.
 */
int thread_start(pthread_t *thread, void *(*function)(void *), void *argument);

/*
 * Does number `task` for `context`.  `thread` is below the number of threads asked for, and no two
 * running tasks share one.  Returns 0 or -1.
 */
typedef int task_function(void *context, size_t task, unsigned thread);

/*
 * Calls `function` with `context` for tasks 0 to `count` - 1, which start in order, on the calling
 * thread and as many of `threads` - 1 others as can start.  After a failure no further task starts.
 * Returns 0 or -1, once all have ended.
 */
int tasks_run(unsigned threads, size_t count, task_function *function, void *context);

#endif
