/* Where a filter's records go, by their verdict and their part in a pair. */
#ifndef READFILTER_DESTINATIONS_H
#define READFILTER_DESTINATIONS_H

#include <stddef.h>
#include <stdint.h>

#include "readfilter/pairing.h"
#include "readfilter/record_writer.h"

enum verdict { KEPT, REST, VERDICTS };

struct destination {
	const char *option; /* that names it, for messages */
	const char *path;   /* NULL if it is not wanted */
	struct output *output;
	struct record_writer *writer;
};

/*
 * Set each `option` and `path`, and the `output` of the kept first mates, which stays the caller's.
 * Records that have no destination of their own go with the first mates; but lone reads are left
 * out if the second mates go elsewhere, as they would put the two files out of step.
 */
struct destinations {
	struct destination to[VERDICTS][MATE_KINDS];
	uint64_t left_out[VERDICTS];
};

/* Opens the files of `destinations`, to compress as `how` says.  Fails if two are one.  0 or -1. */
int destinations_open(struct destinations *destinations, struct compression how);

/* Readies the open `destinations` for records from `origin`, to write by `plan`.  0 or -1. */
int destinations_start(struct destinations *destinations, const struct originals *origin,
    struct record_writer_plan plan);

/*
 * Returns the writer of `destinations` for a record of `verdict` and `mate`, or NULL if it has
 * none.  It counts a lone read that is left out.
 */
struct record_writer *destinations_choose(
    struct destinations *destinations, enum verdict verdict, enum mate mate);

/* Completes all of `destinations`, then names their files, and warns of what was left out.  0 or
 * -1. */
int destinations_commit(struct destinations *destinations);

/* Releases `destinations`, and removes the files that have not been committed. */
void destinations_close(struct destinations *destinations);

#endif
