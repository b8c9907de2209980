/* Appends to a nameless temporary file, and reads ranges of it back through cursors. */
#include "io/temp_file.h"

#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char *
directory_of(const struct temp_file *file)
{
	const char *directory = file->directory ? file->directory : getenv("TMPDIR");

	return directory && *directory ? directory : "/tmp";
}

static int
file_failure(const struct temp_file *file, const char *action)
{
	return fail("%s: cannot %s a temporary file: %s; name another directory with -T",
	    directory_of(file), action, strerror(errno));
}

static int
read_bytes(const struct temp_file *file, uint64_t offset, uint8_t *to, size_t size)
{
	while (size > 0 && offset < file->file_size) {
		ssize_t got =
		    pread(file->fd, to, min_u64(size, file->file_size - offset), (off_t)offset);

		if (got < 0 && errno == EINTR)
			continue;
		if (got == 0)
			errno = ENODATA;
		if (got <= 0)
			return file_failure(file, "read");
		to += got;
		offset += (size_t)got;
		size -= (size_t)got;
	}
	if (size > 0)
		memcpy(to, file->tail.data + (offset - file->file_size), size);
	return 0;
}

static int
create_file(struct temp_file *file)
{
	char path[PATH_MAX + 32];

	snprintf(path, sizeof(path), "%s/mawtools-XXXXXX", directory_of(file));
	/* Not every file system can make a file that never has a name. */
	file->fd = open(directory_of(file), O_TMPFILE | O_EXCL | O_RDWR | O_CLOEXEC, 0600);
	const bool named =
	    file->fd < 0 && errno != ENAMETOOLONG && (file->fd = mkostemp(path, O_CLOEXEC)) >= 0;

	file->has_file = file->fd >= 0;
	return !file->has_file || (named && unlink(path)) ? file_failure(file, "create") : 0;
}

static int
write_bytes(struct temp_file *file, const uint8_t *data, size_t size)
{
	if (!file->has_file && create_file(file))
		return -1;
	for (size_t done = 0; done < size;) {
		ssize_t written = write(file->fd, data + done, size - done);

		if (written < 0 && errno != EINTR)
			return file_failure(file, "write");
		done += written < 0 ? 0 : (size_t)written;
	}
	file->file_size += size;
	return 0;
}

static int
write_tail(struct temp_file *file)
{
	const size_t size = file->tail.size;

	file->tail.size = 0;
	return write_bytes(file, file->tail.data, size);
}

int
temp_make_room(struct temp_file *file)
{
	return file->tail.size < TEMP_BUFFER ? 0 : write_tail(file);
}

int
temp_append(struct temp_file *file, const void *data, size_t size)
{
	if (size >= TEMP_BUFFER)
		return write_tail(file) ? -1 : write_bytes(file, data, size);
	return temp_make_room(file) ? -1 : buffer_append(&file->tail, data, size);
}

void
temp_clear(struct temp_file *file)
{
	if (file->has_file)
		close(file->fd);
	buffer_free(&file->tail);
	*file = (struct temp_file){.directory = file->directory};
}

int
temp_cursor_fill(struct temp_cursor *cursor, size_t want)
{
	struct buffer *window = &cursor->window;
	size_t kept = window->size - cursor->used;
	size_t size = min_u64(max_u64(want, cursor->chunk) - kept, cursor->end - cursor->next);

	if (kept > 0)
		memmove(window->data, window->data + cursor->used, kept);
	window->size = kept;
	cursor->used = 0;
	if (buffer_reserve(window, size + TEMP_PADDING) ||
	    read_bytes(cursor->file, cursor->next, window->data + kept, size))
		return -1;
	window->size += size;
	cursor->next += size;
	memset(window->data + window->size, 0, TEMP_PADDING);
	return 0;
}

void
temp_cursor_free(struct temp_cursor *cursor)
{
	buffer_free(&cursor->window);
}
