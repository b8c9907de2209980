/* Writes originals (see seqio/originals.h), unchanged or in another format. */
#ifndef READFILTER_RECORD_WRITER_H
#define READFILTER_RECORD_WRITER_H

#include <stddef.h>
#include <stdint.h>

#include "io/output.h"
#include "seqio/originals.h"
#include "seqio/read_options.h"

enum record_format { AS_SAM, AS_BAM, AS_CRAM, AS_FASTQ, AS_FASTA, AS_GIVEN };

struct record_writer_plan {
	enum record_format format;
	const char *path; /* may be NULL; under AS_GIVEN its last suffix chooses the format */
	const struct read_options *read; /* CRAM is compressed against its reference, if any */
	unsigned threads;
	const char *tags; /* for headers of FASTQ and FASTA: as "MM,ML", "*" for all, or NULL */
};

/* Returns a writer to `output` for records of the format and header of `origin`; or NULL. */
struct record_writer *record_writer_new(
    struct output *output, const struct originals *origin, struct record_writer_plan plan);

/* Returns whether `writer` writes SAM, BAM or CRAM. */
bool record_writer_writes_alignments(const struct record_writer *writer);

/* Writes one record, whose `original` has `size` bytes.  0 or -1. */
int record_writer_put(struct record_writer *writer, const uint8_t *original, size_t size);

/* Passes on all that `writer` holds, and the end marker of BAM or CRAM.  0 or -1. */
int record_writer_finish(struct record_writer *writer);

/* Frees `writer`, which may be NULL. */
void record_writer_free(struct record_writer *writer);

/* Returns the SAM flags of an `original` from `origin`, or 0 if it is no alignment. */
unsigned original_flags(const struct originals *origin, const uint8_t *original);

#endif
