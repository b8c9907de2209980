/*
 * The RLE engine: the minimal absent words of a text of m runs, in O(m) space, after Akagi, Okabe,
 * Mieno, Nakashima and Inenaga.  A word's middle is all but its first and last letters.  A word has
 * type 1 if it is one run; 2 if it is two different letters; 3 if its middle is one run, and each
 * end letter differs from its neighbour; 4 likewise, with several runs in the middle; and else 5.
 */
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
