/* The names of a command's files: its operands, and then those in the lists of --files-from. */
#ifndef IO_FILE_LIST_H
#define IO_FILE_LIST_H

#include <stddef.h>

#include "base/buffer.h"

/* An all-zero struct is empty. */
struct file_list {
	struct string_list paths;
	struct buffer names; /* those that were read, each with its NUL */
};

/*
 * Fills `files` with `count` `operands`, and then the names in the files `lists`, one to a line.
 * Returns 0, or -1 if a list is empty or cannot be read.
 */
int file_list_gather(
    struct file_list *files, char *const *operands, size_t count, const struct string_list *lists);

/* Frees what `files` holds. */
void file_list_free(struct file_list *files);

#endif
