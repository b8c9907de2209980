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
 * Looks at a sample of fixed size, so that a pipe and a file agree.  `given` is the alphabet of -a
 * or --letters.  What is no sequence file is an error that names what it is.
 */
int detect(const struct input *input, const struct alphabet *given, struct detection *detection);

/* Whether an input is SAM, BAM or CRAM: 1, 0 or -1.  It consumes nothing, and warns of nothing. */
int detect_alignments(const struct input *input);

/* The alphabet of lines with no header: DNA or RNA if they look like it, else text. */
enum alphabet_kind detect_lines_alphabet(const uint8_t *data, size_t size);

#endif
