/* Entries put aside in a temporary file, to be read again. */
#ifndef WORDLIST_SPOOL_H
#define WORDLIST_SPOOL_H

#include "io/temp_file.h"
#include "word/word.h"

/* A spool is ready once its file is and `bits`, of a letter, is set; the rest starts zero. */
struct spool {
	struct temp_file file;
	unsigned bits;
	struct temp_cursor cursor;
};

/* Appends a copy of `entry` to `spool`.  Returns 0 or -1. */
int spool_put(struct spool *spool, const struct word *entry);

/* Gives the oldest unread `entry` of `spool`, until the next call.  Returns 1, 0 if none, or -1. */
int spool_next(struct spool *spool, struct word *entry);

/* Releases what `spool` holds, and leaves it ready. */
void spool_clear(struct spool *spool);

#endif
