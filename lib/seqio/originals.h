/* Originals are records as their file has them, for a command that passes them on unchanged. */
#ifndef SEQIO_ORIGINALS_H
#define SEQIO_ORIGINALS_H

#include <stddef.h>

#include "base/buffer.h"

struct sequence_format;
struct sam_hdr_t;

/*
 * The reader adds one for each record of its text, secondary and supplementary alignments included.
 * In BAM or CRAM it is htslib's bam1_core_t and then its data.  An all-zero struct is empty.
 */
struct originals {
	const struct sequence_format *format; /* of all the files; EMPTY_FORMAT if none shows one */
	struct buffer sam_header;             /* the lines before the first record of SAM */
	struct sam_hdr_t *header;             /* of BAM or CRAM */

	struct buffer bytes;
	size_t *starts; /* in the bytes; each record ends where the next starts */
	size_t count, capacity;
	bool in_header; /* of SAM; the bytes are its lines so far */
};

/* Frees what `originals` holds. */
void originals_free(struct originals *originals);

/* Notes the `format` of the next `file`.  Fails if it cannot follow those before.  0 or -1. */
int originals_begin_file(
    struct originals *originals, const struct sequence_format *format, const char *file);

/* Notes the end of a file, which may have had a header and no record.  0 or -1. */
int originals_end_file(struct originals *originals);

/* Notes that a record begins at offset `start` of the bytes.  0 or -1. */
int originals_begin_record(struct originals *originals, size_t start);

/* Replaces the records of `to` by the first `count` of `from`, which loses them.  0 or -1. */
int originals_move(struct originals *to, struct originals *from, size_t count);

/* Returns the size in bytes of the original number `record`. */
static inline size_t
originals_size(const struct originals *originals, size_t record)
{
	return (record + 1 < originals->count ? originals->starts[record + 1]
					      : originals->bytes.size) -
	    originals->starts[record];
}

#endif
