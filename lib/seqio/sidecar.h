/* The index files that lie beside a sequence file. */
#ifndef SEQIO_SIDECAR_H
#define SEQIO_SIDECAR_H

#include <limits.h>
#include <stdbool.h>

/* Writes the path in a form that htslib cannot take for a URL; false if it is too long. */
bool path_for_htslib(const char *path, char local[PATH_MAX]);

/*
 * Whether there is a readable file, no older than the one at `path` (which may be NULL), named as
 * it is but with `suffix` in place of `ending`.  Its name goes to `found`, in that form.
 */
bool sidecar_find(const char *path, const char *ending, const char *suffix, char found[PATH_MAX]);

#endif
