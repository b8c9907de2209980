/* Threads that join our sources and outputs to pipes, for a library that wants a descriptor. */
#ifndef IO_PUMP_H
#define IO_PUMP_H

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>

#include "io/output.h"
#include "io/source.h"

/* Passes a source's unread bytes into a pipe.  An all-zero struct is not running. */
struct pump {
	struct source *source;
	pthread_t thread;
	int fd;
	bool running, failed;
};

/* Starts `pump`, which has `source` until it stops.  Returns the descriptor to read, or -1. */
int pump_start(struct pump *pump, struct source *source);

/* Waits for `pump`, whose descriptor has been closed.  Returns 0 if all was passed on, else -1. */
int pump_stop(struct pump *pump);

/* Passes what is written to a pipe on to an output.  An all-zero struct is not running. */
struct drain {
	struct output *output;
	pthread_t thread;
	int fd;
	bool running;
	atomic_bool failed;
};

/* Starts `drain`, which has `output` until it stops.  Returns the descriptor to write, or -1. */
int drain_start(struct drain *drain, struct output *output);

/* Makes `drain` throw away whatever comes from now on. */
void drain_abandon(struct drain *drain);

/* Waits for `drain`, whose descriptor has been closed.  Returns 0 if all was passed on, else -1. */
int drain_stop(struct drain *drain);

#endif
