/* The parts of the FASTA reader that reading by an index shares. */
#ifndef SEQIO_FASTA_H
#define SEQIO_FASTA_H

#include "seqio/parser.h"

struct fasta {
	bool inside_line; /* more than blanks has come since the last line end */
	bool after_blank, warned;
};

/* Reads on within a record.  Returns 1, 0 at the next header or the end of the file, or -1. */
int fasta_sequence(struct parser *parser, struct fasta *fasta, struct source *source);

/*
 * Sets aside the region filter's records by way of FILE.fai.  Returns 1; 0, having done nothing, if
 * there is no index that fits the file; or -1.
 */
int fasta_read_indexed(struct parser *parser);

#endif
