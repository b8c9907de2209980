/* The texts that a command compares: its files, their records, or those of a labelled CDAWG. */
#ifndef CLI_COLLECTION_H
#define CLI_COLLECTION_H

#include "cli/command.h"
#include "engine/cdawg/cdawg.h"
#include "gmaw/sample_groups.h"
#include "seqio/reader.h"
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

/*
 * Refuses a run in which `what` takes `bytes` that the budget lacks, and asks for a cap that also
 * has room to sort `text`, unless that is NULL, on `threads`.  Returns -1.
 */
int refuse_before_sorting(
    const struct text *text, unsigned threads, uint64_t bytes, const char *what);

/* The option that names a table of sample groups, which goes to `*path`. */
#define GROUPS_OPTION(path)                                                                        \
	{                                                                                          \
		"groups", 0, "TABLE", "a file or record name and then its group, on each line",    \
		    .string = (path)                                                               \
	}

/*
 * Reads `call`'s inputs by `plan` into `text`, and their sample groups, from the table at
 * `groups_path` or from none, into `groups`.  Returns 0 or -1; free both either way.
 */
int read_sample_groups(struct invocation *call, const char *groups_path, struct read_plan plan,
    struct text *text, struct sample_groups *groups);

/*
 * Reads `call`'s inputs, and sets its query's text_count.  Unless `groups_path` is NULL, the texts
 * are that table's sample groups.  Returns 0 or -1; free `collection` either way.
 */
int collection_read(
    struct invocation *call, const char *groups_path, struct collection *collection);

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
