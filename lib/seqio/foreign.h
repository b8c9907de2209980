/* Formats that users bring and that we do not read. */
#ifndef SEQIO_FOREIGN_H
#define SEQIO_FOREIGN_H

#include <stddef.h>
#include <stdint.h>

/* An error that names the format and a way round it, if a file that starts so is one; else 0. */
int foreign_refuse(const char *file, const uint8_t *data, size_t size);

#endif
