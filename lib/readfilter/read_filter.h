/* Judges records, or pairs, by how much of them matches, and passes them on. */
#ifndef READFILTER_READ_FILTER_H
#define READFILTER_READ_FILTER_H

#include <stdbool.h>
#include <stdint.h>

#include "readfilter/destinations.h"
#include "readfilter/read_input.h"

/* A record passes if it reaches both thresholds.  Set all but `kept`. */
struct read_filter {
	uint64_t min_hits; /* places where a word starts */
	double min_share;  /* of its symbols that lie within words */
	bool invert, paired;
	uint64_t kept; /* records */
};

/*
 * Reads the open `input` to its end, writes each record to the one of `destinations` for the
 * verdict of `filter`, and warns of records that were judged apart from their pair or their read.
 * Returns 0 or -1.
 */
int read_filter_run(
    struct read_filter *filter, struct read_input *input, struct destinations *destinations);

#endif
