/* A command's inputs as indexes of shortest absent words, and their records by name. */
#ifndef CLI_ISAW_INPUT_H
#define CLI_ISAW_INPUT_H

#include <stddef.h>

#include "cli/command.h"
#include "engine/isaw/isaw.h"
#include "seq/region.h"
#include "seq/spelling.h"

struct shelved_index {
	struct isaw isaw;
	struct spelling spelling;
	struct shelved_index *next;
};

/* Each index is a text of its own.  An all-zero struct is an empty shelf. */
struct shelf {
	struct shelved_index *first, *last;

	/* The records of all, each with its position in its own index; made on the first look-up.
	 */
	struct layout catalog;
	const struct shelved_index **owners;
	struct record_index records;
};

/* An interval of a record, as positions of its index. */
struct interval {
	const struct shelved_index *index;
	const struct record *record;
	struct isaw_range range;
};

/* Indexes all the remaining inputs, which are sequences, into an all-zero struct. */
int isaw_from_sequences(struct invocation *call, struct isaw *isaw);

/* Takes in all the inputs: ISAW streams, and then sequence files as one more index. */
int shelf_fill(struct shelf *shelf, struct invocation *call);
void shelf_free(struct shelf *shelf);

/* For a --region.  An unknown name, or an interval that leaves its record, is an error. */
int shelf_find_region(struct shelf *shelf, const char *string, struct interval *interval);

/* Likewise, for the line of a BED file that has just been read. */
int shelf_find_place(struct shelf *shelf, const struct place *place, const struct source *bed,
    struct interval *interval);

#endif
