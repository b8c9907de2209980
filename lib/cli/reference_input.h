/* Reads a command's references, which may be sequences, indexes or graphs, as one reference. */
#ifndef CLI_REFERENCE_INPUT_H
#define CLI_REFERENCE_INPUT_H

#include "cli/command.h"
#include "match/reference.h"

/* Set the first five members and the reference's plan, and leave the rest zero. */
struct reference_input {
	struct inputs inputs;
	struct read_options read;
	struct read_plan read_plan; /* only for its members about regions */
	bool may_stream;            /* inputs after a reference stream go to `rest`, unindexed */
	bool whole; /* more than the targets will be matched, so an excerpt will not do */

	struct reference reference;
	struct batches rest; /* has a reader if there are such inputs, or mismatches */
	bool from_index;     /* the first input is an index, whose alphabet the others get */
};

/*
 * Reads and prepares the reference, and makes `call` read sequences in its alphabet and strands.
 * Opens `targets` on the call's inputs, unless it is NULL.  Returns 0 or -1.
 */
int reference_input_open(
    struct reference_input *input, struct invocation *call, struct batches *targets);

/* Returns 0 if `text` has the reference's alphabet and strands, and else -1. */
int reference_input_check(const struct reference_input *input, const struct text *text);

/* Releases what `input` holds, and closes its files. */
void reference_input_free(struct reference_input *input);

#endif
