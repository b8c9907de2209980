/* The RLE engine: the minimal absent words of a text of m runs, in O(m) space. */
#ifndef ENGINE_RLE_RLE_H
#define ENGINE_RLE_RLE_H

#include <stdbool.h>
#include <stdint.h>

#include "runs/run_pipe.h"
#include "word/report.h"

struct run_text;

/* An empty text, which becomes the pipe's sink. */
struct run_text *rle_text_new(struct run_pipe *pipe);
void rle_text_free(struct run_text *text);

struct rle_plan {
	unsigned type; /* of the words, from 1 to 5; or 0 for all */
	bool per_record, circular;
	uint64_t memory;
};

/* Once the pipe has passed on all its runs: reports the words, as one group or one a record. */
int rle_emit(struct run_text *text, const struct run_pipe *pipe, struct rle_plan plan,
    struct report *report);

#endif
