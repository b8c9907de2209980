/* Reads sequence files of every format, and sequence streams, into a text. */
#ifndef SEQIO_READER_H
#define SEQIO_READER_H

#include <stdbool.h>
#include <stddef.h>

#include "io/inputs.h"
#include "seq/alphabet.h"
#include "seq/text.h"
#include "seqio/read_options.h"

struct reader;

/*
 * `text` is fresh from text_init.  Each file becomes one of its parts, an empty file too; a
 * sequence stream brings the parts that were packed.
 */
struct reader *reader_open(
    struct inputs *inputs, const struct read_options *options, struct text *text);

/*
 * Appends the next few million symbols at most; the last record may stay open, and the caller may
 * call text_drop between calls.  After the first call the text has its alphabet and strands.
 * Returns 1; 0, having appended nothing, once everything has been read and found whole; or -1.  An
 * open alphabet is left unsorted: see text_close_alphabet.
 */
int reader_fill(struct reader *reader);
void reader_close(struct reader *reader);

/* Those of the files that have been begun, of enum input_trait. */
unsigned reader_traits(const struct reader *reader);

/* Reads what is left, and closes the alphabet.  Too long a text is an error that gives its need. */
int reader_finish(struct reader *reader);

/* All of the above at once.  `text` is initialised here, and needs text_free whatever happens. */
int text_read(struct inputs *inputs, const struct read_options *options, struct text *text);

#endif
