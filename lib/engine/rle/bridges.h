/*
 * The text as a string of bridges: each run with the letters before and after it.  The distinct
 * bridges are the paper's BS(T).  The suffixes of that string, sorted, are its truncated RLE suffix
 * array, since one that starts at a run also starts with the last letter of the run before.
 */
#ifndef ENGINE_RLE_BRIDGES_H
#define ENGINE_RLE_BRIDGES_H

#include <stdint.h>

#include "base/memory.h"
#include "engine/rle/run_text.h"

struct bridge {
	uint64_t exponent;
	uint16_t letter, before, after;
	uint32_t run;           /* one that is its middle */
	uint32_t occurrences;   /* how many are */
	uint32_t exponent_rank; /* distinct, and ordered as the exponents are */
};

/* An all-zero struct is empty.  It keeps its memory from one text to the next. */
struct bridges {
	const struct run_text *text;

	/* By letter, letter before, exponent and letter after.  The last stands for all breaks. */
	struct bridge *distinct;
	size_t count, capacity;

	uint32_t *of_run; /* an index into `distinct` */
	uint32_t *suffixes;

	/*
	 * For each run, how far its suffix agrees with the one sorted before it: 0 if not even in
	 * the two letters at the boundary, else 1 plus the whole runs, each with the letter after
	 * it.
	 */
	uint32_t *plcp;

	struct pages run_pages, suffix_pages, plcp_pages;
};

/* Fills `distinct` and `of_run`. */
int bridges_collect(struct bridges *bridges, const struct run_text *text);

/* Fills the rest. */
int bridges_sort_suffixes(struct bridges *bridges, unsigned threads);
void bridges_free(struct bridges *bridges);

static inline const struct bridge *
bridge_at(const struct bridges *bridges, size_t run)
{
	return &bridges->distinct[bridges->of_run[run]];
}

/* Whether two bridges start with the same two letters. */
static inline bool
bridges_start_alike(const struct bridge *a, const struct bridge *b)
{
	return a->letter == b->letter && a->before == b->before;
}

#endif
