/* Buffers, compresses and writes a command's output, and keeps it from replacing an input. */
#include "io/output.h"

#include <sys/stat.h>

#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/buffer.h"
#include "base/memory.h"
#include "base/progress.h"
#include "io/atomic_file.h"

enum { BUFFER_SIZE = 1 << 16, PIPE_SIZE = 1 << 20 };

struct output {
	const char *name;
	int fd;
	bool atomic, terminal, complete;
	struct atomic_file file;
	struct buffer pending;
	size_t batch_size;             /* the bytes that are gathered before a write */
	struct compressor *compressor; /* NULL for none */
	struct buffer compressed;
	unsigned level; /* of compression; 0 is a format's usual one */
};

/* The regular files that the outputs replace or extend. */
static struct {
	bool exists;
	dev_t device;
	ino_t inode;
} targets[ATOMIC_FILES_MAX];
static size_t targets_opened;

static int
write_all(const struct output *output, const uint8_t *data, size_t size)
{
	if (output->terminal)
		progress_wipe();
	while (size) {
		ssize_t written = write(output->fd, data, size);

		if (written >= 0) {
			data += written;
			size -= (size_t)written;
		} else if (errno == EAGAIN) {
			poll(&(struct pollfd){.fd = output->fd, .events = POLLOUT}, 1, -1);
		} else if (errno != EINTR) {
			return fail_errno("%s: cannot write", output->name);
		}
	}
	return 0;
}

static int
write_pending(struct output *output, bool last)
{
	struct buffer *pending = &output->pending,
		      *ready = output->compressor ? &output->compressed : pending;
	bool failed =
	    (output->compressor && compressor_run(output->compressor, pending, last, ready)) ||
	    write_all(output, ready->data, ready->size);

	pending->size = ready->size = 0;
	return failed ? -1 : 0;
}

/* One of our own descriptors is shared, so that its offset moves on for whoever else has it. */
static int
open_directly(const char *path, int descriptor)
{
	return descriptor >= 0 ? fcntl(descriptor, F_DUPFD_CLOEXEC, STDERR_FILENO + 1)
			       : open(path, O_WRONLY | O_APPEND | O_CLOEXEC);
}

static int
open_file(struct output *output, const char *path, struct stat *status)
{
	bool exists = stat(path, status) == 0;
	int descriptor;

	output->name = path;
	if (!exists && errno != ENOENT)
		return fail_errno("%s", path);
	if (path_names_descriptor(path, &descriptor) || (exists && !S_ISREG(status->st_mode))) {
		output->fd = open_directly(path, descriptor);
		return output->fd < 0 ? fail_errno("%s", path) : 0;
	}
	output->atomic = true;
	if (atomic_file_open(&output->file, path, exists ? status : NULL))
		return fail_errno("%s", path);
	output->fd = output->file.fd;
	return 0;
}

static int
start(struct output *output, const char *path, struct compression how)
{
	struct stat status = {0};

	if (path && strcmp(path, "-") != 0) {
		if (compressor_for_name(path, how, &output->compressor) ||
		    open_file(output, path, &status))
			return -1;
		if (output->compressor)
			output->batch_size = compressor_batch_size(output->compressor);
	} else if (fstat(output->fd, &status)) {
		return fail_errno("%s", output->name);
	}
	const size_t slot = targets_opened++ % COUNT_OF(targets);

	targets[slot].exists = S_ISREG(status.st_mode);
	targets[slot].device = status.st_dev;
	targets[slot].inode = status.st_ino;
	output->terminal = isatty(output->fd);
	if (S_ISFIFO(status.st_mode))
		fcntl(output->fd, F_SETPIPE_SZ, PIPE_SIZE);
	return buffer_reserve(&output->pending, output->batch_size);
}

struct output *
output_open(const char *path, struct compression how)
{
	struct output *output = memory_alloc(1, sizeof(*output));

	if (!output)
		return NULL;
	*output = (struct output){.name = "standard output",
	    .fd = STDOUT_FILENO,
	    .batch_size = BUFFER_SIZE,
	    .level = how.level};
	if (start(output, path, how)) {
		output_discard(output);
		return NULL;
	}
	return output;
}

int
output_flush(struct output *output)
{
	return write_pending(output, false);
}

int
output_write(struct output *output, const void *data, size_t size)
{
	struct buffer *pending = &output->pending;
	const uint8_t *bytes = data;

	if (!output->compressor && (output->terminal || size >= BUFFER_SIZE / 2))
		return output_flush(output) ? -1 : write_all(output, bytes, size);
	while (size) {
		size_t part = min_u64(size, output->batch_size - pending->size);

		memcpy(pending->data + pending->size, bytes, part);
		pending->size += part;
		bytes += part;
		size -= part;
		if (pending->size == output->batch_size && output_flush(output))
			return -1;
	}
	return 0;
}

int
output_format(struct output *output, const char *format, ...)
{
	struct buffer line = {0};
	va_list arguments;

	va_start(arguments, format);
	bool failed =
	    buffer_vformat(&line, format, arguments) || output_write(output, line.data, line.size);

	va_end(arguments);
	buffer_free(&line);
	return failed ? -1 : 0;
}

int
output_sink(void *output, const uint8_t *data, size_t size)
{
	return output_write(output, data, size);
}

int
output_drain(struct output *output, struct buffer *bytes)
{
	size_t size = bytes->size;

	bytes->size = 0;
	return size ? output_write(output, bytes->data, size) : 0;
}

int
output_number(struct output *output, uint128 number)
{
	struct buffer line = {0};
	bool failed = buffer_decimal(&line, number) || buffer_byte(&line, '\n') ||
	    output_drain(output, &line);

	buffer_free(&line);
	return failed ? -1 : 0;
}

bool
output_is_terminal(const struct output *output)
{
	return output->terminal;
}

bool
output_is_compressed(const struct output *output)
{
	return output->compressor != NULL;
}

unsigned
output_compression_level(const struct output *output)
{
	return output->level;
}

bool
output_name_has_suffix(const char *path, const char *suffix)
{
	const size_t end = path ? compressor_stem_length(path) : 0, length = strlen(suffix);

	return path && end >= length && strncasecmp(path + end - length, suffix, length) == 0;
}

int
output_check_name(const char *path, const char *const *formats)
{
	for (; formats && *formats; formats++)
		if (strcmp(*formats, "bam") == 0)
			return 0;
	if (output_name_has_suffix(path, ".bam") || output_name_has_suffix(path, ".cram"))
		return fail_usage(
		    "%s: this command writes neither BAM nor CRAM; choose another name", path);
	return 0;
}

int
output_expect_binary(const struct output *output)
{
	if (output->terminal)
		return fail_usage(
		    "not writing a binary stream to a terminal; pipe it on, or use -o FILE");
	return 0;
}

int
output_protect_input(int fd, const char *name)
{
	struct stat status;

	for (size_t i = 0; i < COUNT_OF(targets); i++)
		if (targets[i].exists && fstat(fd, &status) == 0 &&
		    status.st_dev == targets[i].device && status.st_ino == targets[i].inode)
			return fail_usage(
			    "%s: the input is also the output; write to another file", name);
	return 0;
}

/* A file that does not exist yet is known by its directory, and by its name, which is returned. */
static const char *
identify(const char *path, struct stat *status)
{
	char directory[PATH_MAX];

	if (!path || strcmp(path, "-") == 0)
		return fstat(STDOUT_FILENO, status) ? NULL : "";
	if (stat(path, status) == 0)
		return "";
	const char *name = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;

	snprintf(directory, sizeof(directory), "%.*s.", (int)(name - path), path);
	return stat(directory, status) ? NULL : name;
}

bool
output_paths_clash(const char *first, const char *second)
{
	struct stat a, b;
	const char *a_name = identify(first, &a), *b_name = identify(second, &b);

	return a_name && b_name && !S_ISCHR(a.st_mode) && a.st_dev == b.st_dev &&
	    a.st_ino == b.st_ino && strcmp(a_name, b_name) == 0;
}

int
output_complete(struct output *output)
{
	if (output->complete)
		return 0;
	output->complete = true;
	if (write_pending(output, true))
		return -1;
	if (output->atomic)
		return atomic_file_complete(&output->file)
		    ? fail_errno("%s: cannot write", output->name)
		    : 0;

	/* Some file systems report a failed write only when a descriptor is closed. */
	int copy = dup(output->fd);

	return copy >= 0 && close(copy) ? fail_errno("%s: cannot write", output->name) : 0;
}

int
output_commit(struct output *output)
{
	int result = output_complete(output);

	if (result == 0 && output->atomic && atomic_file_publish(&output->file))
		result = fail_errno("%s: cannot write", output->name);
	output_discard(output);
	return result;
}

void
output_discard(struct output *output)
{
	if (!output)
		return;
	if (output->atomic)
		atomic_file_close(&output->file);
	else if (output->fd > STDERR_FILENO)
		close(output->fd);

	buffer_free(&output->pending);
	buffer_free(&output->compressed);
	compressor_free(output->compressor);
	free(output);
}
