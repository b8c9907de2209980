/* Running numbered tasks on threads. */
#ifndef BASE_TASKS_H
#define BASE_TASKS_H

#include <pthread.h>
#include <stddef.h>

enum { THREADS_MAX = 1024, THREAD_STACK = 2 << 20 };

/* As pthread_create, with a stack that leaves room under a limit on the address space. */
int thread_start(pthread_t *thread, void *(*function)(void *), void *argument);

/* `thread` is below the number of threads asked for, and no two running tasks share one. */
typedef int task_function(void *context, size_t task, unsigned thread);

/*
 * Starts tasks 0 to count - 1 in order, on the calling thread and as many of threads - 1 others as
 * can start, and waits for them.  After a failure no further task starts.
 */
int tasks_run(unsigned threads, size_t count, task_function *function, void *context);

#endif
