/*
 * Writes records in a form that reads back as the same text under the same -a or --letters: FASTA,
 * with N or X for a break; but a line a record for text, tokens and letters that include >, and the
 * bytes alone for bytes.
 */
#ifndef SEQIO_FASTA_WRITER_H
#define SEQIO_FASTA_WRITER_H

#include <stddef.h>
#include <stdint.h>

#include "io/output.h"
#include "seq/alphabet.h"
#include "seq/text.h"

enum { FASTA_WIDTH = 60 };

/* A symbol that is no letter, and that a reader would not drop. */
uint32_t fasta_break_symbol(const struct alphabet *alphabet);

/* Appends the line >name, unless the name is NULL.  It heads a group of words too. */
int fasta_append_header(struct buffer *to, const char *name);

/* The same for a part of a record: >NAME:START+1-END, unless `end` is 0. */
int fasta_append_range_header(struct buffer *to, const char *name, uint64_t start, uint64_t end);

struct fasta_writer;

/*
 * Lines of FASTA hold `width` symbols, or with 0 a whole record.  Refuses bytes for a terminal.
 * The alphabet must outlive the writer.
 */
struct fasta_writer *fasta_writer_new(
    struct output *output, const struct alphabet *alphabet, uint64_t width);
void fasta_writer_free(struct fasta_writer *writer);

/* For an open alphabet that has grown. */
void fasta_writer_learn(struct fasta_writer *writer, const struct alphabet *alphabet);

/*
 * Each record needs one of these, and fasta_end.  The second is headed NAME:START+1-END,
 * unless `end` is 0.
 */
int fasta_begin(struct fasta_writer *writer, const char *name);
int fasta_begin_range(struct fasta_writer *writer, const char *name, uint64_t start, uint64_t end);
int fasta_end(struct fasta_writer *writer);

int fasta_write_codes(struct fasta_writer *writer, const uint8_t *codes, size_t count);
int fasta_write_run(struct fasta_writer *writer, unsigned code, uint64_t count);
int fasta_write_breaks(struct fasta_writer *writer, uint64_t count);

/* Positions of a text with the writer's alphabet, breaks included. */
int fasta_write_text(
    struct fasta_writer *writer, const struct text *text, uint64_t position, uint64_t count);

#endif
