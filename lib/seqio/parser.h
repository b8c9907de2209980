/* What the readers of all formats share: their interface, and their way into the text. */
#ifndef SEQIO_PARSER_H
#define SEQIO_PARSER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/types.h>

#include "io/source.h"
#include "seqio/encoder.h"
#include "seqio/reader.h"
#include "seqio/region_filter.h"

struct parser {
	const struct read_options *options;
	struct read_plan plan;
	struct text *text;            /* the caller's */
	struct text *target;          /* where records go: the text, or the region filter's */
	struct region_filter *filter; /* NULL without --region */
	bool strands_known, strands_imposed;
	uint64_t total_records;
	struct buffer empty_parts; /* their names, each with its NUL */

	/* These are about the current file. */
	struct source *source;
	void *state; /* the format's own; all zeros at first */
	bool in_part, in_record;
	uint64_t part_records, cut_letters; /* the letters are those in the regions */
	uint64_t skipped;                   /* secondary and supplementary alignments */
	uint64_t excluded;                  /* by --exclude-flags and --min-mapq */
	bool doubted;                       /* a line has had a warning that it is no sequence */
	struct location where;              /* the line or record at hand */
	size_t original_start;              /* of the BAM or CRAM record at hand */
	struct encoder encoder;
};

struct sequence_format {
	const char *name;
	enum dialect dialect;
	unsigned traits; /* of enum input_trait */
	size_t state_size;

	/* Reads a little: a record, or what one peek shows.  Returns 1, 0 at the end, or -1. */
	int (*step)(struct parser *parser);
	void (*finish)(void *state);           /* may be NULL */
	const struct section_format *sections; /* NULL unless it can be read on several threads */
};

extern const struct sequence_format FASTA_FORMAT, FASTQ_FORMAT, LINES_FORMAT, TOKENS_FORMAT,
    BYTES_FORMAT, SAM_FORMAT, BAM_FORMAT, CRAM_FORMAT, PACKED_FORMAT, EMPTY_FORMAT;

/* Gives the text of `parser` this `alphabet`, or checks that it agrees.  Returns 0 or -1. */
int parser_adopt_alphabet(struct parser *parser, const struct alphabet *alphabet);

/*
 * Gives the text of `parser` a file's `both_strands`, or checks that it agrees.  Returns 0 or -1.
 */
int parser_adopt_strands(struct parser *parser, bool both_strands);

/* Ends the open part of `parser`, and begins one for the file `name`.  Returns 0 or -1. */
int parser_begin_part(struct parser *parser, const char *name);

/* Ends the open part of `parser`, if any, and cuts its regions.  Returns 0 or -1. */
int parser_end_part(struct parser *parser);

/*
 * Ends the open record of `parser`, and begins one whose `name` has `length` bytes, and whose first
 * symbol has the coordinate `origin`.  Returns 0 or -1.
 */
int parser_begin_record(struct parser *parser, const char *name, size_t length, uint64_t origin);

/* Forgets the original bytes of the alignment that `parser` is passing over. */
void parser_drop_original(const struct parser *parser);

/* As parser_begin_record, with the first word of `header`, of `length` bytes, as the name. */
int parser_begin_header(struct parser *parser, const char *header, size_t length);

/*
 * Appends `size` bytes of `data` to the open record of `parser`, up to a byte that the encoder
 * stops at or, unless they are the `last`, to a cut character.  Returns the number used, or -1.
 */
ssize_t parser_symbols(struct parser *parser, const uint8_t *data, size_t size, bool last);

/* Appends a break to the open record of `parser`.  Returns 0 or -1. */
int parser_break(struct parser *parser);

/*
 * Appends a break for the STOP_ODD byte that `source` is at, which `starts_line` or not.  If the
 * line, at `where`, is plainly no sequence, `parser` warns once in a file.  Returns 0, or -1 for a
 * line of FASTQ.
 */
int parser_odd_symbol(
    struct parser *parser, struct source *source, struct location where, bool starts_line);

/*
 * Appends a read of `size` `symbols` to `parser`'s open record, overwriting those of low `quality`,
 * which is Phred + 33 or NULL.  Returns 0 or -1.
 */
int parser_read(struct parser *parser, uint8_t *symbols, const uint8_t *quality, size_t size);

#endif
