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

/* A list has a name a line.  One with no name is an error. */
int file_list_gather(
    struct file_list *files, char *const *operands, size_t count, const struct string_list *lists);
void file_list_free(struct file_list *files);

#endif
