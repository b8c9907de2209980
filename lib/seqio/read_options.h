/* The options that say how sequences are read.  Each applies to the inputs that it suits. */
#ifndef SEQIO_READ_OPTIONS_H
#define SEQIO_READ_OPTIONS_H

#include <limits.h>
#include <stdbool.h>
#include <stdint.h>

#include "io/inputs.h"
#include "seq/alphabet.h"

enum input_trait {
	HAS_CASE = 1 << 0,
	HAS_QUALITIES = 1 << 1,
	HAS_ALIGNMENTS = 1 << 2,
	IS_CRAM = 1 << 3,
	IS_UNALIGNED = 1 << 4,
	IS_PACKED = 1 << 5, /* a sequence stream */
	IS_INDEX = 1 << 6,
	IS_NOTATION = 1 << 7
};

/* What a command's inputs have offered so far.  It starts all zero. */
struct input_traits {
	unsigned traits;
	bool judged;
	char stored[PATH_MAX]; /* the last input that was packed, an index or run notation */
};

struct read_options {
	struct alphabet alphabet; /* ALPHABET_UNKNOWN to detect it */
	bool both_strands;
	bool anonymous;       /* the caller has no use for the records */
	bool one_part_a_file; /* even for a stream into which several files were packed */
	bool converting;      /* the records are only passed on, so they may lack letters */
	bool needs_letters;   /* having none at all is an error */
	bool skip_lowercase;
	unsigned min_quality, min_mapq, exclude_flags;
	const char *reference;
	struct string_list regions;
	bool files_apart; /* the regions come file by file, and not all in the order given */

	/* The regions act on alignments alone, and other files are read whole. */
	bool regions_choose_reads;

	/* If not NULL, a region need name nothing here, and those that do are marked. */
	bool *regions_found;

	enum stream_kind until; /* the input ends before a stream of this kind; 0 for none */
	uint64_t memory;        /* what reader_finish may take for the text; 0 for no cap */

	struct originals *originals; /* if not NULL, the records are also kept as they were */
	struct input_traits *seen;   /* may be NULL */
	bool more_follow;            /* the command has other inputs after these */
};

/* Notes an input's traits and, if it is the last, judges the options. */
int read_options_meet(const struct read_options *options, const struct inputs *inputs,
    const char *file, unsigned traits);

/*
 * An option that has suited no input gets a warning; or is a usage error, if there was a stream
 * that it could have been applied to earlier.  Only the first call does anything.
 */
int read_options_judge(const struct read_options *options);

#endif
