/* Stretches of a genome by name: through a .fai that fits it, or else from all of it in memory. */
#ifndef VARIANT_GENOME_H
#define VARIANT_GENOME_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/buffer.h"

struct genome;

/* A record of the genome.  Gaps count towards its length, as for samtools faidx. */
struct chromosome {
	size_t number;
	uint64_t length;
};

/* Returns the genome in the file at `path`, which must outlive it, read on `threads`; or NULL. */
struct genome *genome_open(const char *path, unsigned threads);

/* Frees `genome`, which may be NULL. */
void genome_close(struct genome *genome);

/* Returns whether exactly one record of `genome` is called `name`, and sets `found` to it. */
bool genome_find(struct genome *genome, const char *name, struct chromosome *found);

/*
 * Replaces the bytes of `bases` with those from `start` to `end`, or to its own end, of the record
 * `name` that `genome` has.  They are A, C, G, T, and N for anything else.  Returns 0 or -1.
 */
int genome_fetch(
    struct genome *genome, const char *name, uint64_t start, uint64_t end, struct buffer *bases);

#endif
