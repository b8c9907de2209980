/*
 * A run-length encoded text in memory.  Positions are those of layout.h, so it starts and ends with
 * a break.  Neighbouring runs differ, unless they are breaks.
 */
#ifndef ENGINE_RLE_RUN_TEXT_H
#define ENGINE_RLE_RUN_TEXT_H

#include <stdint.h>

#include "base/memory.h"
#include "seq/layout.h"
#include "seqio/run_pipe.h"

/* An all-zero struct may be freed, filled or selected into. */
struct run_text {
	struct alphabet alphabet;
	bool both_strands;
	struct layout layout;
	uint32_t count;
	uint32_t forward_count; /* the reverse strand's runs, if any, follow these */
	uint16_t *letters;      /* codes, or RUN_BREAK */

	/* Of each run, and the end of the last.  On the reverse strand they may wrap around. */
	uint64_t *starts;

	size_t capacity;
	struct pages letter_pages, start_pages;
};

/* Appends to the text that is the pipe's context. */
extern const struct run_sink run_text_sink;

/* Takes over the pipe's alphabet, sorted, when all has been read. */
void run_text_close(struct run_text *text, const struct run_pipe *pipe);

/*
 * Makes `text` the records [first, end) of `from`, each written `copies` times over.  `run` is the
 * number of the first one's first run, and moves on to that of record `end`.
 */
int run_text_select(struct run_text *text, const struct run_text *from, size_t first, size_t end,
    unsigned copies, uint32_t *run);

/* Appends the reverse strand, if the text has two.  Call it last. */
int run_text_add_strand(struct run_text *text);

/* The place of `length` letters that start `offset` letters into a run. */
struct place run_text_place(
    const struct run_text *text, uint32_t run, uint64_t offset, uint64_t length);

void run_text_free(struct run_text *text);

static inline uint64_t
run_length(const struct run_text *text, size_t run)
{
	return text->starts[run + 1] - text->starts[run];
}

#endif
