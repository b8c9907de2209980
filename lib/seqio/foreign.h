/* Formats that users bring and that we do not read. */
#ifndef SEQIO_FOREIGN_H
#define SEQIO_FOREIGN_H

#include <stddef.h>
#include <stdint.h>

#include "seqio/sample.h"

/*
 * Returns -1, with an error that names the format and a way round it, if `file` starts with `size`
 * bytes of `data` that are a known format of no sequences; else 0.
 */
int foreign_refuse(const char *file, const uint8_t *data, size_t size);

/* Returns whether the lines of `sample`, from the one at hand on, are names of files. */
bool foreign_lists_files(struct sample sample);

/* Returns a phrase for what the lines of `sample` look like, such as "a Newick tree"; or NULL. */
const char *foreign_shape(struct sample sample);

#endif
