/* Writes originals, unchanged or in another format. */
#ifndef READFILTER_RECORD_WRITER_H
#define READFILTER_RECORD_WRITER_H

#include <stddef.h>
#include <stdint.h>

#include "io/output.h"
#include "seqio/originals.h"

enum record_format { AS_SAM, AS_BAM, AS_CRAM, AS_FASTQ, AS_FASTA, AS_GIVEN };

struct record_writer_plan {
	enum record_format format;
	const char *path; /* may be NULL; under AS_GIVEN its suffix chooses that of alignments */
	const char *reference; /* for CRAM; with NULL, that holds its bases itself */
	unsigned threads;
};

struct record_writer;

struct record_writer *record_writer_new(
    struct output *output, const struct originals *origin, struct record_writer_plan plan);
enum record_format record_writer_format(const struct record_writer *writer);
int record_writer_put(struct record_writer *writer, const uint8_t *original, size_t size);
int record_writer_finish(struct record_writer *writer);
void record_writer_free(struct record_writer *writer);

/* The SAM flags of an original, or 0 if it is no alignment. */
unsigned original_flags(const struct originals *origin, const uint8_t *original);

#endif
