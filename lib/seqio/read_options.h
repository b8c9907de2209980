/* The user's options that say how sequences are read, and the check that each found a use. */
#ifndef SEQIO_READ_OPTIONS_H
#define SEQIO_READ_OPTIONS_H

#include <limits.h>
#include <stdbool.h>
#include <stdint.h>

#include "io/inputs.h"
#include "seq/alphabet.h"

/* What a format offers for the options to act on. */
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

/* The traits of all of a command's inputs so far.  It starts all zero. */
struct input_traits {
	unsigned traits;
	bool judged;
	char stored[PATH_MAX]; /* the last input that was packed, an index or run notation */
};

/* An option applies to the inputs that it suits, and leaves the others alone. */
struct read_options {
	struct alphabet alphabet; /* ALPHABET_UNKNOWN to detect it */
	bool both_strands, skip_lowercase;
	unsigned min_quality, min_mapq, exclude_flags;
	const char *reference; /* the genome of CRAM files */
	struct string_list regions;
	struct input_traits *seen; /* where readers note what the options met; may be NULL */
};

/*
 * Adds the `traits` of the input called `file` to `options->seen`.  Returns read_options_judge if
 * it is the last of `inputs`, and else 0.  `inputs` is NULL if others will follow them.
 */
int read_options_meet(const struct read_options *options, const struct inputs *inputs,
    const char *file, unsigned traits);

/*
 * Warns of the `options` that have suited no input.  Returns 0, or -1 if one should have been given
 * when a stream among the inputs was made.  Only the first call does anything.
 */
int read_options_judge(const struct read_options *options);

/*
 * Returns 0 if -a, --letters and -r in `options` agree with the `alphabet` and `both_strands` that
 * the index in `file` was built with, and -1 if not.
 */
int read_options_fit_index(const struct read_options *options, const char *file,
    const struct alphabet *alphabet, bool both_strands);

#endif
