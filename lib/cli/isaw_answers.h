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

/* Set the first three members, and leave the rest zero. */
struct isaw_answers {
	struct invocation *call;
	bool all_words, with_words; /* a line for every shortest word; a column for the word */
	struct loaded_index *indexes;
	size_t index_count, index_capacity;
	struct record_index records;
	const struct locus *locus; /* the one at hand */
	struct buffer pending;
};

/* Fills `answers` with the stored indexes and those of the sequence files.  Returns 0 or -1. */
int isaw_answers_load(struct isaw_answers *answers);

/* A locus_function whose context is an isaw_answers: prints the answer for the locus. */
locus_function isaw_answer_locus;

/* Writes out the lines that `answers` holds back.  Returns 0 or -1. */
int isaw_answers_flush(struct isaw_answers *answers);

/* Frees what `answers` holds. */
void isaw_answers_free(struct isaw_answers *answers);

#endif
