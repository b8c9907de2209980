/* Tells a file's format and alphabet from its first bytes. */
#ifndef SEQIO_DETECT_H
#define SEQIO_DETECT_H

#include "seqio/parser.h"

struct detection {
	const struct sequence_format *format; /* NULL if the file holds no record */
	enum alphabet_kind alphabet;          /* unknown if there are no letters to judge by */
	bool aligned_rows; /* the records are the rows of an alignment, where a dot is a gap */
};

/*
 * Fills `detection` for `input`, from a sample of fixed size, so that a pipe and a file agree.
 * `given` is the alphabet of -a or --letters.  Returns 0, or -1 with an error that names what the
 * file is instead.
 */
int detect(const struct input *input, const struct alphabet *given, struct detection *detection);

/* Returns 1 if `input` is SAM, BAM or CRAM, 0 if not, or -1.  It consumes nothing. */
int detect_alignments(const struct input *input);

/* Returns the alphabet of `size` bytes of `data` that have no header: DNA, RNA or else text. */
enum alphabet_kind detect_lines_alphabet(const uint8_t *data, size_t size);

#endif
