/* Formats that users bring and that we do not read. */
#ifndef SEQIO_FOREIGN_H
#define SEQIO_FOREIGN_H

#include <stddef.h>
#include <stdint.h>

#include "seqio/sample.h"

/* An error that names the format and a way round it, if a file that starts so is one; else 0. */
int foreign_refuse(const char *file, const uint8_t *data, size_t size);

/* These judge lines that are no sequence, from the one at hand on. */
bool foreign_lists_files(struct sample sample);

/* A phrase for the format that they have the shape of, such as "a Newick tree"; or NULL. */
const char *foreign_shape(struct sample sample);

#endif
