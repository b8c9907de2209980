#include "io/pump.h"

#include <fcntl.h>
#include <signal.h>
#include <unistd.h>

#include "base/error.h"
#include "base/tasks.h"

enum { PIPE_SIZE = 1 << 20 };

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

int
pump_start(struct pump *pump, struct source *source)
{
	int ends[2];

	if (pipe2(ends, O_CLOEXEC) < 0)
		return fail_errno("%s", source_name(source));
	(void)fcntl(ends[0], F_SETPIPE_SZ, PIPE_SIZE);
	*pump = (struct pump){.source = source, .fd = ends[1]};

	int cause = thread_start(&pump->thread, run, pump);

	if (cause) {
		close(ends[0]);
		close(ends[1]);
		errno = cause;
		return fail_errno("cannot start a thread");
	}
	pump->running = true;
	return ends[0];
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
