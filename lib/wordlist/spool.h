/* Entries put aside in a temporary file, to be read again. */
#ifndef WORDLIST_SPOOL_H
#define WORDLIST_SPOOL_H

#include <stddef.h>
#include <stdint.h>

#include "base/buffer.h"
#include "io/temp_file.h"
#include "word/word.h"

/* Appends an entry in a form of this process's own, which entry_load reads in place. */
int entry_store(struct buffer *to, const struct entry *entry, unsigned bits);

/* WORD_PADDING bytes after the stored entry must be readable. */
void entry_load(const uint8_t *stored, unsigned bits, struct entry *entry);

/* A spool is ready once its file is, and `bits` is set. */
struct spool {
	struct temp_file file;
	unsigned bits;
};

int spool_put(struct spool *spool, const struct entry *entry);

/* It needs temp_cursor_free. */
struct spool_cursor {
	struct temp_cursor bytes;
	unsigned bits;
};

/* For the entries between two sizes that the file has had, about `chunk` bytes at a time. */
struct spool_cursor spool_read(
    const struct spool *spool, uint64_t start, uint64_t end, size_t chunk);

/* Returns 1, 0 at the end, or -1.  The entry lasts until the next call. */
int spool_next(struct spool_cursor *cursor, struct entry *entry);

#endif
