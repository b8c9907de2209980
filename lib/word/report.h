/* A command's list of words: the same bytes however many threads find them. */
#ifndef WORD_REPORT_H
#define WORD_REPORT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "io/output.h"
#include "seq/alphabet.h"
#include "seq/layout.h"
#include "word/emitter.h"
#include "word/query.h"

/* A section of a report: the words of one text. */
struct group {
	const char *name; /* printed as >name, unless NULL */
	const struct alphabet *alphabet;
	bool both_strands;
	const struct layout *layout; /* for witnesses; must outlive the group */
	uint64_t
	    longest_circle; /* for circles: words up to this length; 0 for that of the shortest */
};

/*
 * Returns a report that writes the words that pass `query` to `output` in `form`, on `threads`; or
 * NULL.  It keeps a copy of the query, to which it adds what the form needs of each word.
 */
struct report *report_open(
    struct output *output, const struct query *query, struct output_form form, unsigned threads);

/* Frees `report`, which may be NULL. */
void report_free(struct report *report);

/* Returns `report`'s copy of the query, with the needs and the current group's limit on length. */
const struct query *report_query(const struct report *report);

/* Returns the number of threads that `report` was opened with. */
unsigned report_threads(const struct report *report);

/* Returns the most bytes that a report on `threads` holds, for words of ordinary length. */
uint64_t report_memory(unsigned threads);

/* Starts `group` in `report`, and writes its heading.  Returns 0 or -1. */
int report_begin_group(struct report *report, const struct group *group);

/* Gives the words of one `task` to `emitter`.  Returns 0 or -1. */
typedef int report_task(void *context, size_t task, struct emitter *emitter);

/*
 * Runs `task` for 0 to `count` - 1 on `report`'s threads, and writes the words in that order.  A
 * group may take many calls.  Only tasks that emit contexts need `speller`.  Returns 0 or -1.
 */
int report_run(struct report *report, const struct speller *speller, size_t count,
    report_task *task, void *context);

/* Returns an emitter for one thread to give all the rest of `report`'s group, with no tasks. */
struct emitter *report_emitter(struct report *report);

/* Ends `report`'s group, and prints its count or histogram if asked to.  Returns 0 or -1. */
int report_end_group(struct report *report);

/* Writes what follows `report`'s last group, if all went well.  Returns 0 or -1. */
int report_finish(struct report *report);

#endif
