/* Originals are records as their file has them, for a command that passes them on unchanged. */
#ifndef SEQIO_ORIGINALS_H
#define SEQIO_ORIGINALS_H

#include <stddef.h>

#include "base/buffer.h"
#include "io/inputs.h"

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
	const char *clashing_file; /* if not NULL, its read groups cannot share that header */

	/* With several files, the header above is a joint one (see joint_header.h). */
	const struct inputs *inputs; /* which the reader is at; NULL if there is one file */
	struct sam_hdr_t *joint;     /* the reader's own copy, to check the later files by */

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

/* Notes the `header` of the file of alignments that has begun, or checks it.  0 or -1. */
int originals_take_header(struct originals *originals, struct sam_hdr_t *header);

/* Returns a copy of the header of `originals`, for sam_hdr_destroy; or NULL. */
struct sam_hdr_t *originals_header(const struct originals *originals);

/* Returns 0 if the alignments of `second`, from `file`, can go under `first`'s header; else -1. */
int originals_check_mate(
    const struct originals *first, const struct originals *second, const char *file);

/* Notes the end of a file, which may have had a header and no record.  0 or -1. */
int originals_end_file(struct originals *originals);

/* Notes that a record begins at offset `start` of the bytes.  0 or -1. */
int originals_begin_record(struct originals *originals, size_t start);

/* Replaces the records of `to` by the first `count` of `from`, which loses them.  0 or -1. */
int originals_move(struct originals *to, struct originals *from, size_t count);

/* Appends to `to` the lines in `size` bytes of `data` that are not empty, with LFs.  0 or -1. */
int append_lines(struct buffer *to, const uint8_t *data, size_t size);

/* Returns the size in bytes of the original number `record`. */
static inline size_t
originals_size(const struct originals *originals, size_t record)
{
	return (record + 1 < originals->count ? originals->starts[record + 1]
					      : originals->bytes.size) -
	    originals->starts[record];
}

#endif
