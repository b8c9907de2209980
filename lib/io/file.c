/* Reads a file or a pipe.  No wait for a pipe outlasts a failure elsewhere in the process. */
#include "io/layer.h"

#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/error.h"
#include "base/memory.h"
#include "base/tasks.h"
#include "io/output.h"

enum { PIPE_SIZE = 1 << 20, PATIENCE_MILLISECONDS = 100 };

static int
await_input(const struct file *file)
{
	struct pollfd event = {file->fd, POLLIN, 0};

	for (int ready = 0; ready <= 0;) {
		if ((ready = poll(&event, 1, PATIENCE_MILLISECONDS)) < 0 && errno != EINTR)
			return fail_errno("%s", file->name);
		if (file->interrupted || error_pending())
			return -1;
	}
	return 0;
}

static ssize_t
file_read(struct layer *layer, uint8_t *to)
{
	struct file *file = (struct file *)layer;
	ssize_t got;

	do {
		if (!file->regular && await_input(file))
			return -1;
		got = read(file->fd, to, LAYER_ROOM);
	} while (got < 0 && (errno == EINTR || errno == EAGAIN));
	if (got < 0)
		return fail_errno("%s", file->name);
	file->offset += (uint64_t)got;
	return got;
}

struct far_read {
	int fd;
	off_t start;
	uint8_t *to;
	size_t size;
	atomic_bool fell_short;
};

static int
read_block(void *context, size_t block, unsigned thread)
{
	struct far_read *far = context;
	const size_t at = block * LAYER_ROOM, size = min_u64(far->size - at, LAYER_ROOM);

	(void)thread;
	if (pread(far->fd, far->to + at, size, far->start + (off_t)at) != (ssize_t)size)
		far->fell_short = true;
	return 0;
}

ssize_t
file_read_far(struct file *file, uint8_t *to, size_t size, unsigned threads)
{
	struct far_read far = {file->fd, lseek(file->fd, 0, SEEK_CUR), to, size, false};

	if (tasks_run(threads, divide_up(size, LAYER_ROOM), read_block, &far))
		return -1;
	if (far.start < 0 || far.fell_short || lseek(file->fd, (off_t)size, SEEK_CUR) < 0)
		return 0;
	file->offset += size;
	return (ssize_t)size;
}

static void
file_finish(struct layer *layer)
{
	const struct file *file = (struct file *)layer;

	if (file->fd >= 0 && !file->standard)
		close(file->fd);
}

static bool
is_url(const char *path)
{
	size_t scheme = strspn(path, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ3+");

	return scheme > 0 && strncmp(path + scheme, "://", 3) == 0;
}

static int
attach(struct file *file, const char *path)
{
	struct stat status;
	/* A FIFO's writer is awaited like its bytes, and not in open(), which nothing could end. */
	const int waiting = stat(path, &status) == 0 && S_ISFIFO(status.st_mode) ? O_NONBLOCK : 0;

	file->fd = file->standard ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC | waiting);
	if (file->fd < 0 && is_url(path))
		return fail(
		    "%s: is a URL, and only local files are read; pipe it in from curl", path);
	if (file->fd < 0 || fstat(file->fd, &status) < 0)
		return fail_errno("%s", file->name);
	if (S_ISDIR(status.st_mode))
		return fail("%s: is a directory; name the files in it", file->name);
	if (output_protect_input(file->fd, file->name))
		return -1;
	file->regular = S_ISREG(status.st_mode);
	file->size = file->regular ? (uint64_t)status.st_size : 0;
	/* Only for speed, so it may fail. */
	if (S_ISFIFO(status.st_mode))
		(void)fcntl(file->fd, F_SETPIPE_SZ, PIPE_SIZE);
	return 0;
}

struct file *
file_open(const char *path, const char *name)
{
	struct file *file = memory_zeroed(1, sizeof(*file));

	if (!file)
		return NULL;
	file->layer = (struct layer){.read = file_read, .finish = file_finish};
	file->name = name;
	file->standard = strcmp(path, "-") == 0;
	if (attach(file, path) == 0)
		return file;
	file_finish(&file->layer);
	free(file);
	return NULL;
}
