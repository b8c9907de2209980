/* Running numbered tasks on threads. */
#ifndef BASE_TASKS_H
#define BASE_TASKS_H

#include <stddef.h>

enum { THREADS_MAX = 1024 };

/* `thread` is below the number of threads asked for, and no two running tasks share one. */
typedef int task_function(void *context, size_t task, unsigned thread);

/*
 * Starts tasks 0 to count - 1 in order, on the calling thread and up to threads - 1 others, and
 * waits for them.  After a failure no further task starts.
 */
int tasks_run(unsigned threads, size_t count, task_function *function, void *context);

#endif
