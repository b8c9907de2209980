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

/* Returns the end to read from, or -1.  The source is the pump's until it has stopped. */
int pump_start(struct pump *pump, struct source *source);

/* The reading end must have been closed.  Returns -1 unless the whole source was passed on. */
int pump_stop(struct pump *pump);

/* Passes what is written to a pipe on to an output.  An all-zero struct is not running. */
struct drain {
	struct output *output;
	pthread_t thread;
	int fd;
	bool running;
	atomic_bool failed;
};

/* Returns the end to write to, or -1.  The output is the drain's until it has stopped. */
int drain_start(struct drain *drain, struct output *output);

/* What comes from now on is thrown away. */
void drain_abandon(struct drain *drain);

/* The writing end must have been closed.  Returns -1 unless all was passed on. */
int drain_stop(struct drain *drain);

#endif
