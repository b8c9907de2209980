/*
 * A file that takes its name only when it is whole.  Until then it has no name or, where the file
 * system cannot do that, a temporary one that fatal signals remove.  One thread opens them all.
 */
#ifndef IO_ATOMIC_FILE_H
#define IO_ATOMIC_FILE_H

#include <sys/stat.h>

#include <limits.h>
#include <stdbool.h>

enum { ATOMIC_FILES_MAX = 8 };

struct atomic_file {
	int fd;
	bool replaces;
	char path[PATH_MAX]; /* with symbolic links followed */
	struct temporary_name *temporary;
};

/* Opens `file` for `path`, where it replaces `old` unless that is NULL.  0, or -1 with errno. */
int atomic_file_open(struct atomic_file *file, const char *path, const struct stat *old);

/* Closes `file` under its temporary name.  Returns 0, or -1 with errno; no error is recorded. */
int atomic_file_complete(struct atomic_file *file);

/* Gives the completed `file` its own name.  Returns 0, or -1 with errno. */
int atomic_file_publish(struct atomic_file *file);

/* Closes `file`, and removes it unless it was published. */
void atomic_file_close(struct atomic_file *file);

/*
 * Returns whether `path`, like /dev/stdout, leads to a process's open descriptor, which must be
 * written through and not replaced.  `descriptor` gets its number if it is ours, and else -1.
 */
bool path_names_descriptor(const char *path, int *descriptor);

#endif
