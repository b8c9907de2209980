/*
 * Stretches of a genome by name: through its .fai if it has one, or else from all of it in memory.
 */
#ifndef VARIANT_GENOME_H
#define VARIANT_GENOME_H

#include <stdbool.h>
#include <stdint.h>

#include "base/buffer.h"

struct genome;

struct genome *genome_open(const char *path, unsigned threads);
void genome_close(struct genome *genome);

/* Whether exactly one record has the name. */
bool genome_has(struct genome *genome, const char *name);

/*
 * Replaces the buffer's bytes with those of a record that the genome has, from `start` to `end` or
 * to its own end.  They are A, C, G, T, and N for anything else.
 */
int genome_fetch(
    struct genome *genome, const char *name, uint64_t start, uint64_t end, struct buffer *bases);

#endif
