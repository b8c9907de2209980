/* The texts that a command compares: its files, their records, or those of a labelled CDAWG. */
#ifndef CLI_COLLECTION_H
#define CLI_COLLECTION_H

#include "cli/command.h"
#include "engine/cdawg/cdawg.h"
#include "word/report.h"

enum {
	COLLECTION_OPTIONS = OPTIONS_INPUT | OPTIONS_STRANDS | OPTIONS_CANONICAL |
	    OPTIONS_PER_RECORD | OPTIONS_CIRCULAR | OPTIONS_LENGTH | OPTIONS_ENGINE |
	    OPTIONS_SHARD | OPTIONS_MEMORY
};

struct collection {
	struct group group; /* of the report */
	size_t count;       /* of texts */
	bool by_record;

	struct cdawg *graph; /* NULL if the input was sequences */
	struct text text;    /* all the texts, end to end */
	uint64_t *starts;    /* by text: its first position */
};

/* Reads `call`'s inputs, and sets its query's text_count.  Returns 0 or -1; free it either way. */
int collection_read(struct invocation *call, struct collection *collection);

/* Frees what `collection` holds. */
void collection_free(struct collection *collection);

/* Restores the text and the starts of a `collection` that is a graph.  Returns 0 or -1. */
int collection_need_text(struct collection *collection);

/* Returns the name of the file or record that is number `text` of `collection`. */
const char *collection_name(const struct collection *collection, size_t text);

/* Begins a group of `report`, and runs `call`'s engine over `collection`.  Returns 0 or -1. */
int collection_compare(
    const struct invocation *call, const struct collection *collection, struct report *report);

#endif
