/* Passes on the records, or the pairs, that hold words of a set. */
#ifndef READFILTER_READ_FILTER_H
#define READFILTER_READ_FILTER_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>

#include "readfilter/record_writer.h"
#include "seqio/record_queue.h"
#include "wordset/word_set.h"

/* The only input, or one of two mate files.  Set `queue` and `name`, and leave the rest zero. */
struct filter_input {
	struct record_queue *queue;
	const char *name;
	const struct chunk *chunk; /* the first may be taken from the queue beforehand */
	size_t next;               /* of its records */
	_Atomic uint64_t *hits;    /* by record, once the chunk has been searched */
	size_t hit_capacity;
	bool searched;
};

struct read_filter {
	const struct word_set *set;
	unsigned threads;
	uint64_t min_hits; /* places where a word starts */
	bool invert, paired;
	struct filter_input inputs[2];    /* the second's queue may be NULL */
	struct record_writer *writers[2]; /* for first and second mates; NULL to only count */
	uint64_t kept;                    /* records */
};

/* Reads the inputs of `filter` to their ends, and writes and counts what passes.  0 or -1. */
int read_filter_run(struct read_filter *filter);

#endif
