/*
 * Bytes put aside to be read again: in memory while they are few, then in a file.  The file has no
 * name, so it goes when the process does, however that ends.
 */
#ifndef IO_TEMP_FILE_H
#define IO_TEMP_FILE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/buffer.h"

enum { TEMP_BUFFER = 1 << 17, TEMP_PADDING = 8 };

/* It is ready once `directory` is set and the rest is zero. */
struct temp_file {
	const char *directory; /* NULL for $TMPDIR, or /tmp */
	bool has_file;
	int fd;
	uint64_t file_size;
	struct buffer tail; /* what follows the file's bytes */
};

/* Appends `size` bytes of `data` to `file`.  0 or -1. */
int temp_append(struct temp_file *file, const void *data, size_t size);

/* For a caller that appends to the tail itself: moves a full tail to `file`.  0 or -1. */
int temp_make_room(struct temp_file *file);

/* Returns the number of bytes in `file`. */
static inline uint64_t
temp_size(const struct temp_file *file)
{
	return file->file_size + file->tail.size;
}

/* Frees what `file` holds, and leaves it empty and ready. */
void temp_clear(struct temp_file *file);

/* Reads the bytes from `next` to `end`, about `chunk` at a time.  The rest starts zero. */
struct temp_cursor {
	const struct temp_file *file;
	uint64_t next, end;
	size_t chunk;
	struct buffer window;
	size_t used; /* of the window; the caller moves it on */
};

/* Returns whether all the bytes of `cursor` have been used. */
static inline bool
temp_cursor_ended(const struct temp_cursor *cursor)
{
	return cursor->used == cursor->window.size && cursor->next == cursor->end;
}

/* For temp_cursor_peek: reads on until the window of `cursor` has `want` bytes.  0 or -1. */
int temp_cursor_fill(struct temp_cursor *cursor, size_t want);

/* Returns the next `want` bytes, which must exist, and TEMP_PADDING readable ones; or NULL. */
static inline const uint8_t *
temp_cursor_peek(struct temp_cursor *cursor, size_t want)
{
	if (cursor->window.size - cursor->used < want && temp_cursor_fill(cursor, want))
		return NULL;
	return cursor->window.data + cursor->used;
}

/* Frees the window of `cursor`. */
void temp_cursor_free(struct temp_cursor *cursor);

#endif
