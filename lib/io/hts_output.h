/* Lets htslib write a format of its own into one of our outputs, through a pipe. */
#ifndef IO_HTS_OUTPUT_H
#define IO_HTS_OUTPUT_H

#include <htslib/hts.h>

#include "io/pump.h"

/* An all-zero struct is closed. */
struct hts_output {
	htsFile *file; /* what to write to */
	struct drain drain;
};

/*
 * Opens `out->file` in htslib's `mode`, leading to `output`, which nothing else may use until `out`
 * is closed, and whose level of compression it takes.  Returns 0 or -1; `out` needs
 * hts_output_abandon either way.
 */
int hts_output_open(struct hts_output *out, struct output *output, const char *mode);

/* Ends the file and closes `out`.  Returns 0 if all has reached the output, and else -1. */
int hts_output_finish(struct hts_output *out);

/* Closes `out` if it is open, without the end marker that would make the file look whole. */
void hts_output_abandon(struct hts_output *out);

#endif
