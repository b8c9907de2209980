/* The ISAW indexes of a command's inputs, and the lines that answer queries of them. */
#ifndef CLI_ISAW_ANSWERS_H
#define CLI_ISAW_ANSWERS_H

#include "cli/command.h"
#include "engine/isaw/isaw.h"
#include "seq/region.h"
#include "seq/spelling.h"

struct loaded_index {
	struct isaw *isaw;
	struct spelling spelling;
};

/* Loci wait in a queue while the memory that their queries will read is fetched. */
enum { ISAW_QUEUE = 16 };

/* Set the first three members, and leave the rest zero. */
struct isaw_answers {
	struct invocation *call;
	bool all_words, with_words; /* a line for every shortest word; a column for the word */
	struct loaded_index *indexes;
	size_t index_count, index_capacity;
	struct record_index records;
	struct locus queue[ISAW_QUEUE];
	uint64_t asked, answered; /* loci so far */
	struct buffer pending;
};

/* Fills `answers` with the stored indexes and those of the sequence files.  Returns 0 or -1. */
int isaw_answers_load(struct isaw_answers *answers);

/* A locus_function whose context is an isaw_answers: queues the locus to be answered. */
locus_function isaw_answer_locus;

/* Answers the loci that wait in `answers`, and writes out all lines.  Returns 0 or -1. */
int isaw_answers_flush(struct isaw_answers *answers);

/* Frees what `answers` holds. */
void isaw_answers_free(struct isaw_answers *answers);

#endif
