/*
 * A file that takes its name only when it is whole.  Until then it has no name or, where the file
 * system cannot do that, a temporary one that fatal signals remove.  One may exist at a time.
 */
#ifndef IO_ATOMIC_FILE_H
#define IO_ATOMIC_FILE_H

#include <sys/stat.h>

#include <limits.h>

struct draft {
	int fd;
	char path[PATH_MAX]; /* with symbolic links followed */
};

/* `old` is the regular file that it will replace, or NULL.  These set errno and record no error. */
int draft_open(struct draft *draft, const char *path, const struct stat *old);
int draft_publish(struct draft *draft);

/* Closes the draft, and removes it unless it was published. */
void draft_close(struct draft *draft);

#endif
