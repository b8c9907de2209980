/*
 * A thread that passes a source's unread bytes into a pipe, for a library that wants to read one.
 */
#ifndef IO_PUMP_H
#define IO_PUMP_H

#include <pthread.h>
#include <stdbool.h>

#include "io/source.h"

/* An all-zero struct is a pump that is not running. */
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

#endif
