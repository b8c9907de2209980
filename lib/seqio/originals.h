/* The records as their file has them, for a command that passes them on unchanged. */
#ifndef SEQIO_ORIGINALS_H
#define SEQIO_ORIGINALS_H

#include <stddef.h>

#include "base/buffer.h"

struct sequence_format;
struct sam_hdr_t;

/*
 * The reader adds one for each record of its text, secondary and supplementary alignments included.
 * That of BAM or CRAM is htslib's bam1_core_t and then its data.  An all-zero struct is empty.
 */
struct originals {
	const struct sequence_format *format; /* of all the files */
	struct buffer sam_header;             /* the lines before the first record of SAM */
	struct sam_hdr_t *header;             /* of BAM or CRAM */

	struct buffer bytes;
	size_t *starts; /* in the bytes; each record ends where the next starts */
	size_t count, capacity;
	bool begun;
};

void originals_free(struct originals *originals);

/* For the reader.  The files of one run must have one format, and alignments must be one file. */
int originals_begin_file(
    struct originals *originals, const struct sequence_format *format, const char *file);
int originals_begin_record(struct originals *originals, size_t start);

/* Moves the first records, and nothing else, in place of those that `to` has. */
int originals_move(struct originals *to, struct originals *from, size_t count);

static inline size_t
originals_size(const struct originals *originals, size_t record)
{
	return (record + 1 < originals->count ? originals->starts[record + 1]
					      : originals->bytes.size) -
	    originals->starts[record];
}

#endif
