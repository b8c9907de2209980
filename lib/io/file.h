/* The layer of an open file or pipe. */
#ifndef IO_FILE_H
#define IO_FILE_H

#include <stdatomic.h>
#include <stdbool.h>

#include "io/layer.h"

struct file {
	struct layer layer;
	const char *name;
	int fd;
	int alarm; /* an event that ends the wait for a pipe; -1 for a regular file */
	bool standard, regular;
	uint64_t size;
	_Atomic uint64_t offset;
	atomic_bool lacks_eof_block;
};

/* Returns the file at `path`, or NULL; "-" is standard input.  `name` must outlive the file. */
struct file *file_open(const char *path, const char *name);

/* From any thread: a read of `file` that waits, now or later, fails and records no error. */
void file_interrupt(struct file *file);

#endif
