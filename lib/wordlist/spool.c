#include "wordlist/spool.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char *
directory_of(const struct spool *spool)
{
	const char *directory = spool->directory ? spool->directory : getenv("TMPDIR");

	return directory && *directory ? directory : "/tmp";
}

static int
file_failure(const struct spool *spool, const char *action)
{
	return fail("%s: cannot %s a temporary file: %s; name another directory with -T",
	    directory_of(spool), action, strerror(errno));
}

static int
create_file(struct spool *spool)
{
	struct buffer path = {0};
	int result = -1;

	if (buffer_format(&path, "%s/mawtools-XXXXXX", directory_of(spool)) ||
	    buffer_byte(&path, 0))
		goto done;
	spool->file = mkostemp((char *)path.data, O_CLOEXEC);
	spool->has_file = spool->file >= 0;
	result =
	    spool->has_file && unlink((char *)path.data) == 0 ? 0 : file_failure(spool, "create");
done:
	buffer_free(&path);
	return result;
}

static int
write_tail(struct spool *spool)
{
	if (!spool->has_file && create_file(spool) < 0)
		return -1;
	for (size_t done = 0; done < spool->tail.size;) {
		ssize_t size = write(spool->file, spool->tail.data + done, spool->tail.size - done);

		if (size < 0 && errno != EINTR)
			return file_failure(spool, "write");
		done += size < 0 ? 0 : (size_t)size;
	}
	spool->file_size += spool->tail.size;
	spool->tail.size = 0;
	return 0;
}

int
spool_put(struct spool *spool, const struct entry *entry)
{
	if (spool->tail.size >= SPOOL_BUFFER && write_tail(spool))
		return -1;
	return entry_store(&spool->tail, entry, spool->bits);
}

uint64_t
spool_end(const struct spool *spool)
{
	return spool->file_size + spool->tail.size;
}

void
spool_clear(struct spool *spool)
{
	if (spool->has_file)
		close(spool->file);
	buffer_free(&spool->tail);
	*spool = (struct spool){.directory = spool->directory, .bits = spool->bits};
}

static int
read_bytes(const struct spool *spool, uint64_t offset, uint8_t *to, size_t size)
{
	while (size > 0 && offset < spool->file_size) {
		ssize_t got =
		    pread(spool->file, to, min_u64(size, spool->file_size - offset), (off_t)offset);

		if (got < 0 && errno == EINTR)
			continue;
		if (got == 0)
			errno = ENODATA;
		if (got <= 0)
			return file_failure(spool, "read");
		to += got;
		offset += (size_t)got;
		size -= (size_t)got;
	}
	if (size > 0)
		memcpy(to, spool->tail.data + (offset - spool->file_size), size);
	return 0;
}

/* Makes the window hold `want` unused bytes, which the spool is known to have. */
static int
fill_window(struct spool_cursor *cursor, size_t want)
{
	struct buffer *window = &cursor->window;
	size_t kept = window->size - cursor->used;

	if (kept >= want)
		return 0;
	size_t size = min_u64(max_u64(want, cursor->chunk) - kept, cursor->end - cursor->next);

	if (kept > 0)
		memmove(window->data, window->data + cursor->used, kept);
	window->size = kept;
	cursor->used = 0;
	if (buffer_reserve(window, size + WORD_PADDING) ||
	    read_bytes(cursor->spool, cursor->next, window->data + kept, size))
		return -1;
	window->size += size;
	cursor->next += size;
	memset(window->data + window->size, 0, WORD_PADDING);
	return 0;
}

int
spool_next(struct spool_cursor *cursor, struct entry *entry)
{
	if (cursor->used == cursor->window.size && cursor->next == cursor->end)
		return 0;
	if (fill_window(cursor, ENTRY_HEAD))
		return -1;
	size_t size = entry_size(cursor->window.data + cursor->used, cursor->spool->bits);

	if (fill_window(cursor, size))
		return -1;
	entry_load(cursor->window.data + cursor->used, cursor->spool->bits, entry);
	cursor->used += size;
	return 1;
}

void
spool_cursor_free(struct spool_cursor *cursor)
{
	buffer_free(&cursor->window);
}
