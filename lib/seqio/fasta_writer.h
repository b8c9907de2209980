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

/* Returns a symbol that is no letter of `alphabet`, and that a reader would not drop. */
uint32_t fasta_break_symbol(const struct alphabet *alphabet);

/* Appends the line >`name` to `to`, unless the name is NULL.  Returns 0 or -1. */
int fasta_append_header(struct buffer *to, const char *name);

/* As fasta_append_header, but the line is >`name`:`start`+1-`end`, unless `end` is 0. */
int fasta_append_range_header(struct buffer *to, const char *name, uint64_t start, uint64_t end);

struct fasta_writer;

/*
 * Returns a writer to `output` for `alphabet`, which must outlive it; or NULL.  Its lines hold
 * `width` symbols, or with 0 a whole record.  It refuses to send bytes to a terminal.
 */
struct fasta_writer *fasta_writer_new(
    struct output *output, const struct alphabet *alphabet, uint64_t width);

/* Frees `writer`, which may be NULL. */
void fasta_writer_free(struct fasta_writer *writer);

/* Tells `writer` of the letters that its open `alphabet` has gained. */
void fasta_writer_learn(struct fasta_writer *writer, const struct alphabet *alphabet);

/*
 * Begins a record in `writer`, headed `name`:`start`+1-`end`, or by the name alone if `end` is 0.
 * Returns 0 or -1, as do all those below.
 */
int fasta_begin_range(struct fasta_writer *writer, const char *name, uint64_t start, uint64_t end);

/* Ends the open record of `writer`. */
int fasta_end(struct fasta_writer *writer);

/* Adds the letters of `count` `codes` to the open record of `writer`. */
int fasta_write_codes(struct fasta_writer *writer, const uint8_t *codes, size_t count);

/* Adds `count` copies of the letter `code` to the open record of `writer`. */
int fasta_write_run(struct fasta_writer *writer, unsigned code, uint64_t count);

/* Adds `count` breaks to the open record of `writer`. */
int fasta_write_breaks(struct fasta_writer *writer, uint64_t count);

/* Adds `count` symbols from `position` in `text`, which has the alphabet of `writer`. */
int fasta_write_text(
    struct fasta_writer *writer, const struct text *text, uint64_t position, uint64_t count);

#endif
