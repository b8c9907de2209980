/* The texts that a command compares: its files, their records, or those of a labelled CDAWG. */
#ifndef CLI_COLLECTION_H
#define CLI_COLLECTION_H

#include <stddef.h>
#include <stdint.h>

#include "cli/command.h"
#include "engine/cdawg/cdawg.h"
#include "word/report.h"

enum {
	COLLECTION_OPTIONS = OPTIONS_INPUT | OPTIONS_STRANDS | OPTIONS_CANONICAL |
	    OPTIONS_PER_RECORD | OPTIONS_CIRCULAR | OPTIONS_LENGTH | OPTIONS_ENGINE |
	    OPTIONS_SHARD | OPTIONS_MEMORY
};

struct collection {
	struct group group;
	size_t count;
	bool by_record;

	struct cdawg *graph; /* or else: */
	struct text text;
	uint64_t *starts;
};

/* Reads the input, and sets the query's text_count.  The collection needs freeing in any case. */
int collection_read(struct invocation *call, struct collection *collection);
void collection_free(struct collection *collection);

/* Gives the collection its text and its starts, which for a graph means restoring them. */
int collection_need_text(struct collection *collection);

const char *collection_name(const struct collection *collection, size_t text);

/* Begins a group of the report, and hands every labelled context to the query's comparison. */
int collection_compare(
    const struct invocation *call, const struct collection *collection, struct report *report);

#endif
