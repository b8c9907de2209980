/*
 * Stretches of a FASTA file by way of its .fai and, for BGZF, its .gzi.  htslib's faidx trusts an
 * index blindly; here every entry, and every line that is fetched, is checked against the file.
 */
#ifndef SEQIO_FASTA_INDEX_H
#define SEQIO_FASTA_INDEX_H

#include <stdint.h>

#include "io/source.h"
#include "seq/layout.h"

/* An all-zero struct is closed. */
struct fasta_index {
	struct layout layout; /* the records' names and lengths */
	struct fai_lines *lines;
	size_t line_capacity;
	struct BGZF *file;
	const char *name; /* of the FASTA file */
};

/*
 * Opens the `index` of the file that `source` reads; the source must have been peeked at, and must
 * outlive it.  Returns 1; 0 if there is none, or with a warning if it does not fit; or -1.  It
 * needs fasta_index_close in any case.
 */
int fasta_index_open(struct fasta_index *index, const struct source *source);

/* Frees what `index` holds, and leaves it closed. */
void fasta_index_close(struct fasta_index *index);

/*
 * Replaces the bytes of `symbols` with those of `record` in `index`, from `start` to `end`, which
 * lie within it.  Returns 1; 0, with a warning, if the file proves not to fit its index; or -1.
 */
int fasta_index_fetch(struct fasta_index *index, const struct record *record, uint64_t start,
    uint64_t end, struct buffer *symbols);

#endif
