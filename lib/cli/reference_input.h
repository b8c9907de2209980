/* A command's references, of whatever kinds, as one reference. */
#ifndef CLI_REFERENCE_INPUT_H
#define CLI_REFERENCE_INPUT_H

#include <stdbool.h>

#include "cli/command.h"
#include "match/reference.h"

/* Set the first three members, and leave the rest zero. */
struct reference_input {
	struct inputs inputs;
	struct read_options read;
	struct reference_plan plan;

	struct reference reference; /* it has its alphabet and strands once it has been read */
	struct text text; /* unless its letters are NULL, the reference is yet to be built */
	bool from_index;  /* the first input is an index, whose alphabet the others get */
	bool has_rest;    /* inputs have been left to the caller */
};

/* Whether the first input is an index, of either kind: 1, 0 or -1. */
int reference_input_is_stored(struct reference_input *input);

/*
 * Reads all the inputs.  With `only_stored`, it stops after a first one that is a reference stream,
 * and leaves the others to the caller.
 */
int reference_input_read(struct reference_input *input, bool only_stored);

/* Makes options read further sequences as the reference needs them; and checks that a text was. */
void reference_input_adapt(const struct reference_input *input, struct read_options *read);
int reference_input_check(const struct reference_input *input, const struct text *text);

/* Builds what is left to build.  It may read ahead in the targets, to see if they are small. */
int reference_input_finish(struct reference_input *input, struct batches *targets);

void reference_input_free(struct reference_input *input);

#endif
