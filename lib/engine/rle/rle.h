/* The RLE engine: the minimal absent words of a text of m runs, in O(m) space. */
#ifndef ENGINE_RLE_RLE_H
#define ENGINE_RLE_RLE_H

#include <stdbool.h>
#include <stdint.h>

#include "runs/run_pipe.h"
#include "word/report.h"

struct run_text;

/* Returns an empty text, which becomes the sink of `pipe`; or NULL. */
struct run_text *rle_text_new(struct run_pipe *pipe);

/* Frees `text`, which may be NULL. */
void rle_text_free(struct run_text *text);

struct rle_plan {
	unsigned type; /* of the words, from 1 to 5; or 0 for all */
	bool per_record, circular;
};

/* Gives `report` the words of `text`, once `pipe` has filled it.  Returns 0 or -1. */
int rle_emit(struct run_text *text, const struct run_pipe *pipe, struct rle_plan plan,
    struct report *report);

#endif
