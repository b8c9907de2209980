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

/* The words of one text. */
struct group {
	const char *name; /* printed as >name, unless NULL */
	const struct alphabet *alphabet;
	bool both_strands;
	const struct layout *layout; /* for witnesses; must outlive the group */
	uint64_t
	    longest_circle; /* for circles: words up to this length; 0 for that of the shortest */
};

/* The report keeps a copy of the query, to which it adds the needs. */
struct report *report_open(
    struct output *output, const struct query *query, struct output_form form, unsigned threads);
void report_free(struct report *report);

const struct query *report_query(const struct report *report);
unsigned report_threads(const struct report *report);

/* The most memory that a report holds for words of ordinary length. */
uint64_t report_memory(unsigned threads);

int report_begin_group(struct report *report, const struct group *group);

typedef int report_task(void *context, size_t task, struct emitter *emitter);

/*
 * Runs tasks 0 to count - 1 on the report's threads, and writes their words in that order.  A group
 * may take any number of calls.  `speller` is needed only by tasks that emit contexts.
 */
int report_run(struct report *report, const struct speller *speller, size_t count,
    report_task *task, void *context);

/* In place of report_run, for one thread that emits all the rest of the group. */
struct emitter *report_emitter(struct report *report);

/* Prints the group's count or histogram, if that is the output. */
int report_end_group(struct report *report);

/* Ends a word stream.  Call it after the last group, if all went well. */
int report_finish(struct report *report);

#endif
