/* Gathers reads into templates.  As in SAM, a template is all the records of one DNA fragment. */
#ifndef READFILTER_PAIRING_H
#define READFILTER_PAIRING_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "readfilter/read_input.h"

enum { NOT_PRIMARY = 0x900 }; /* SAM's flags for secondary and supplementary alignments */

/* A record's part in its template.  A read is lone unless the template has both mates. */
enum mate { FIRST_MATE, SECOND_MATE, LONE_READ, MATE_KINDS };

struct member {
	size_t start, size; /* of its original, in the template's bytes */
	enum mate mate;
	bool primary;
};

/* Set `input`, and leave the rest zero. */
struct pairing {
	struct read_input *input;

	/* The template at hand. */
	struct member *members; /* in the order of the input */
	size_t count, capacity;
	struct buffer bytes, name;
	struct read_score scores[2]; /* of the other alignments, and of the primary ones */
	unsigned primaries[MATE_KINDS];
	bool has_pair; /* by its flags, or by its names */

	struct buffer file;   /* the name of the one that the template began in */
	uint64_t pairs;       /* in all files so far */
	uint64_t widows;      /* reads whose mate should have been beside them */
	uint64_t strays;      /* secondary and supplementary alignments with no primary one */
	uint64_t *lone_names; /* hashes of some widows' and strays' names */
	uint64_t file_pairs, file_twins; /* in this file: all, and those of two identical records */
};

/* Returns whether the names `first` and `second` are those of a first and a second mate. */
bool are_mates(const char *first, const char *second);

/* Makes the next template the one at hand in `pairing`.  Returns 1, 0 at the end, or -1. */
int pairing_next(struct pairing *pairing);

/* Returns the joint score of the template at hand in `pairing`: that of its primary records. */
struct read_score pairing_score(const struct pairing *pairing);

/* Releases what `pairing` holds. */
void pairing_free(struct pairing *pairing);

#endif
