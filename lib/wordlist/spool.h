/* Entries put aside to be read again: in memory while they are few, then in a temporary file. */
#ifndef WORDLIST_SPOOL_H
#define WORDLIST_SPOOL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/buffer.h"
#include "word/word.h"

/* Appends an entry in a form of this process's own, which entry_load reads in place. */
int entry_store(struct buffer *to, const struct entry *entry, unsigned bits);

/* A stored entry's size, told from its first ENTRY_HEAD bytes. */
enum { ENTRY_HEAD = 8 };
size_t entry_size(const uint8_t *stored, unsigned bits);

/* WORD_PADDING bytes after the stored entry must be readable. */
void entry_load(const uint8_t *stored, unsigned bits, struct entry *entry);

enum { SPOOL_BUFFER = 1 << 17 };

/* A spool is ready once `directory` and `bits` are set and the rest is zero. */
struct spool {
	const char *directory; /* NULL for $TMPDIR, or /tmp */
	unsigned bits;

	bool has_file; /* it has no name, so it goes when the process does */
	int file;
	uint64_t file_size;
	struct buffer tail; /* what follows the file's bytes */
};

int spool_put(struct spool *spool, const struct entry *entry);

/* Where the next entry will lie. */
uint64_t spool_end(const struct spool *spool);

/* Leaves the spool empty and ready. */
void spool_clear(struct spool *spool);

/* Reads the entries from `next` to `end`, about `chunk` bytes at a time.  The rest starts zero. */
struct spool_cursor {
	const struct spool *spool;
	uint64_t next, end;
	size_t chunk;

	struct buffer window;
	size_t used;
};

/* Returns 1, 0 at the end, or -1.  The entry lasts until the next call. */
int spool_next(struct spool_cursor *cursor, struct entry *entry);
void spool_cursor_free(struct spool_cursor *cursor);

#endif
