/* Reads sequence files of every format, and sequence streams, into a text. */
#ifndef SEQIO_READER_H
#define SEQIO_READER_H

#include <stdbool.h>
#include <stddef.h>

#include "io/inputs.h"
#include "seq/alphabet.h"
#include "seq/text.h"
#include "seqio/read_options.h"

/* What the caller, and not the user, asks of a reader.  All zero is the usual way to read. */
struct read_plan {
	bool anonymous;       /* the caller has no use for the list of records */
	bool one_part_a_file; /* a stream is one, though several files were packed into it */
	bool converting;      /* the records are only passed on, so they may lack letters */
	bool needs_letters;   /* having none at all is an error */
	bool may_be_empty;    /* files that are seen to be whole need not have a record */
	bool coordinates;     /* they will be printed, so gaps that shift them get a warning */
	bool more_follow;     /* the command has other inputs, which the options may yet suit */
	bool files_apart;     /* the regions come file by file, and not all in the order given */
	bool gaps_are_breaks; /* in FASTA, so that coordinates are those of samtools faidx */
	bool regions_choose_reads; /* they act on alignments alone; other files are read whole */
	bool *regions_found;       /* if not NULL, flags the regions found, and none is required */
	enum stream_kind until;    /* the input ends before a stream of this kind; 0 for none */
	struct originals *originals; /* if not NULL, gets the records as their file has them */
};

struct reader;

/*
 * Returns a reader of `inputs` into `text`, which is fresh from text_init; or NULL.  A file becomes
 * one part of the text, even if it is empty; a sequence stream brings the parts that were packed.
 * `options` must outlive the reader.
 */
struct reader *reader_open(struct inputs *inputs, const struct read_options *options,
    struct read_plan plan, struct text *text);

/* Frees `reader`, which may be NULL.  The text and the inputs stay the caller's. */
void reader_close(struct reader *reader);

/*
 * Appends a few million symbols at most to the text of `reader`.  The last record may stay open,
 * and the caller may call text_drop between calls.  After the first call the text has its alphabet
 * and strands; an open alphabet is left unsorted (see text_close_alphabet).  Returns 1; 0, having
 * appended nothing, once everything has been read and found whole; or -1.
 */
int reader_fill(struct reader *reader);

/* Tells `reader` that other work will go on beside it, so that it takes only half the threads. */
void reader_share_threads(struct reader *reader);

/* Returns the enum input_trait bits of the files that `reader` has begun. */
unsigned reader_traits(const struct reader *reader);

/* Reads all that `reader` has left, and closes the alphabet.  Returns 0 or -1. */
int reader_finish(struct reader *reader);

/*
 * Initialises `text` and reads all of `inputs` into it, by `options` and `plan`.  Returns 0 or -1;
 * the text needs text_free either way.
 */
int text_read_as(struct inputs *inputs, const struct read_options *options, struct read_plan plan,
    struct text *text);

/* Returns text_read_as of `inputs`, `options` and `text`, with the usual plan. */
static inline int
text_read(struct inputs *inputs, const struct read_options *options, struct text *text)
{
	return text_read_as(inputs, options, (struct read_plan){0}, text);
}

#endif
