/* The threads that copy a source into a pipe, and a pipe into an output. */
#include "io/pump.h"

#include <fcntl.h>
#include <signal.h>
#include <unistd.h>

#include "base/error.h"
#include "base/tasks.h"

enum { PIPE_SIZE = 1 << 20, DRAINED = 1 << 16 };

static int
pass_on(const struct pump *pump)
{
	const uint8_t *data;
	size_t size;

	while (source_peek(pump->source, 1, &data, &size) == 0) {
		if (size == 0)
			return 0;
		ssize_t written = write(pump->fd, data, size);

		if (written >= 0)
			source_skip(pump->source, (size_t)written);
		else if (errno == EPIPE)
			break;
		else if (errno != EINTR)
			return fail_errno("%s", source_name(pump->source));
	}
	return -1;
}

static void *
run(void *context)
{
	struct pump *pump = context;
	sigset_t signals;

	/* A reader that gives up closes the pipe, and then has an error of its own to report. */
	sigemptyset(&signals);
	sigaddset(&signals, SIGPIPE);
	pthread_sigmask(SIG_BLOCK, &signals, NULL);
	pump->failed = pass_on(pump) < 0;
	close(pump->fd);
	return NULL;
}

/* The thread gets one end of a new pipe, and the other is returned. */
static int
start_on_pipe(pthread_t *thread, void *(*function)(void *), void *context, int *fd, int end)
{
	int ends[2];

	if (pipe2(ends, O_CLOEXEC) < 0)
		return fail_errno("cannot make a pipe");
	(void)fcntl(ends[0], F_SETPIPE_SZ, PIPE_SIZE);
	*fd = ends[end];

	int cause = thread_start(thread, function, context);

	if (cause) {
		close(ends[0]);
		close(ends[1]);
		errno = cause;
		return fail_errno("cannot start a thread");
	}
	return ends[!end];
}

int
pump_start(struct pump *pump, struct source *source)
{
	*pump = (struct pump){.source = source};
	const int fd = start_on_pipe(&pump->thread, run, pump, &pump->fd, 1);

	pump->running = fd >= 0;
	return fd;
}

int
pump_stop(struct pump *pump)
{
	if (pump->running) {
		source_interrupt(pump->source);
		pthread_join(pump->thread, NULL);
	}
	pump->running = false;
	return pump->failed ? -1 : 0;
}

/* After a failure it reads on, so that the writer neither waits nor gets a signal. */
static void *
run_drain(void *context)
{
	struct drain *drain = context;
	uint8_t bytes[DRAINED];

	for (ssize_t size; (size = read(drain->fd, bytes, sizeof(bytes))) != 0;)
		if (size < 0 ? errno != EINTR && fail_errno("cannot read a pipe")
			     : !drain->failed && output_write(drain->output, bytes, (size_t)size))
			drain->failed = true;
	close(drain->fd);
	return NULL;
}

int
drain_start(struct drain *drain, struct output *output)
{
	drain->output = output;
	const int fd = start_on_pipe(&drain->thread, run_drain, drain, &drain->fd, 0);

	drain->running = fd >= 0;
	return fd;
}

void
drain_abandon(struct drain *drain)
{
	drain->failed = true;
}

int
drain_stop(struct drain *drain)
{
	if (drain->running)
		pthread_join(drain->thread, NULL);
	drain->running = false;
	return drain->failed ? -1 : 0;
}
