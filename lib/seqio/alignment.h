/* A SAM, BAM or CRAM record becomes the read that samtools fasta would print. */
#ifndef SEQIO_ALIGNMENT_H
#define SEQIO_ALIGNMENT_H

#include "seqio/parser.h"

struct alignment {
	const char *name;
	unsigned flags, mapq;
	struct region place; /* on the reference; its name is NULL if there is none */
	uint8_t *symbols;    /* as stored, and overwritten here */
	uint8_t *quality;    /* Phred + 33, likewise; NULL if there is none */
	size_t length;
};

/* Returns 0, or -1 with a usage error if alignments cannot hold the alphabet of `parser`. */
int alignment_check_alphabet(const struct parser *parser);

/* Tells any region filter of the header's `name`, of `length` bytes and `size` bases.  0 or -1. */
int alignment_note_reference(struct parser *parser, const char *name, size_t length, uint64_t size);

/* Appends the read of `alignment` to the text, unless the options leave it out.  0 or -1. */
int alignment_append(struct parser *parser, const struct alignment *alignment);

#endif
