/* The index files that lie beside a sequence file. */
#ifndef SEQIO_SIDECAR_H
#define SEQIO_SIDECAR_H

#include <limits.h>
#include <stdbool.h>

/*
 * Copies `path` to `local` in a form that htslib cannot take for a URL.  Returns whether it fits.
 */
bool path_for_htslib(const char *path, char local[PATH_MAX]);

/*
 * Returns whether a readable file, no older than the one at `path` (which may be NULL), is named
 * like it with `suffix` in place of `ending`.  `found` gets that name, as from path_for_htslib.
 */
bool sidecar_find(const char *path, const char *ending, const char *suffix, char found[PATH_MAX]);

#endif
