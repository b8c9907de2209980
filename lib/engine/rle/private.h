/* What the files of the RLE engine share. rle.h defines the types of word, 1 to 5. */
#ifndef ENGINE_RLE_PRIVATE_H
#define ENGINE_RLE_PRIVATE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/memory.h"
#include "engine/rle/rle.h"
#include "runs/run_pipe.h"
#include "seq/layout.h"
#include "word/emitter.h"

/* run_text.c */

/* An all-zero struct may be freed, filled or selected into. */
struct run_text {
	struct alphabet alphabet;
	bool both_strands;
	struct layout layout;
	uint32_t count;
	uint32_t forward_count; /* the reverse strand's runs, if any, follow these */
	uint32_t *letters;      /* codes, or RUN_BREAK */

	/* Of each run, and the end of the last.  On the reverse strand they may wrap around. */
	uint64_t *starts;

	size_t capacity;
	struct pages letter_pages, start_pages;
};

/* Appends to the text that is the pipe's context. */
extern const struct run_sink run_text_sink;

/* Takes over the alphabet of `pipe`, sorted, when all has been read.  Returns 0 or -1. */
int run_text_close(struct run_text *text, const struct run_pipe *pipe);

/*
 * Makes `text` the records [first, end) of `from`, each written `copies` times over.  `run` holds
 * the first run of record `first`, and moves on to that of record `end`.  Returns 0 or -1.
 */
int run_text_select(struct run_text *text, const struct run_text *from, size_t first, size_t end,
    unsigned copies, uint32_t *run);

/* Appends the reverse strand, if `text` has two.  Call it last.  Returns 0 or -1. */
int run_text_add_strand(struct run_text *text);

/* Returns the place of `length` letters that start `offset` letters into `run`. */
struct place run_text_place(
    const struct run_text *text, uint32_t run, uint64_t offset, uint64_t length);

/* Frees what `text` holds. */
void run_text_free(struct run_text *text);

/* Returns the length of `run`. */
static inline uint64_t
run_length(const struct run_text *text, size_t run)
{
	return text->starts[run + 1] - text->starts[run];
}

/* bridges.c */

/*
 * A bridge is any number of whole runs with one more letter on each side.  This struct is a bridge
 * around one run, of `letter`.  A run's exponent is its length.
 */
struct bridge {
	uint64_t exponent;
	uint32_t letter, before, after;
	uint32_t run;           /* the index of one run that has this bridge around it */
	uint32_t occurrences;   /* the number of such runs */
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
	struct pages letter_pages; /* 32 bits for each letter, which one_run.c leaves 0 */
};

/* Fills `distinct` and `of_run` of `bridges` from `text`.  Returns 0 or -1. */
int bridges_collect(struct bridges *bridges, const struct run_text *text);

/* Fills `suffixes` and `plcp` of `bridges`.  Returns 0 or -1. */
int bridges_sort_suffixes(struct bridges *bridges);

/* Frees what `bridges` holds. */
void bridges_free(struct bridges *bridges);

/* Returns the bridge around `run`. */
static inline const struct bridge *
bridge_at(const struct bridges *bridges, size_t run)
{
	return &bridges->distinct[bridges->of_run[run]];
}

/* Returns whether `a` and `b` start with the same two letters. */
static inline bool
bridges_start_alike(const struct bridge *a, const struct bridge *b)
{
	return a->letter == b->letter && a->before == b->before;
}

/* run_word.c */

/*
 * A stretch of the text and one more letter.  The stretch is the last `head` letters of run
 * `first`, the runs between, and the first `tail` letters of run `last`.  If it lies within one
 * run, `last` is the next, and `tail` is 0.
 */
struct run_word {
	uint64_t head, tail;
	uint32_t first, last;
	unsigned letter;
};

/* One task's emitter of such words.  Set the first three members, and free() `runs`. */
struct run_emitter {
	const struct run_text *text;
	struct emitter *emitter;
	unsigned type; /* the one that is wanted, or 0 for all */
	struct run *runs;
	size_t capacity;
};

/* Returns whether `out` takes words of `type`. */
static inline bool
run_emitter_wants(const struct run_emitter *out, unsigned type)
{
	return out->type == 0 || out->type == type;
}

/* Reports `word` if it passes the length bounds, the shard and --canonical.  Returns 0 or -1. */
int run_word_emit(struct run_emitter *out, const struct run_word *word);

/* As run_word_emit, for the word of one `letter`. */
int run_emit_absent_letter(struct run_emitter *out, unsigned letter);

/*
 * As run_word_emit, for the words of type 3 that are `word` with each tail from its own up to
 * `longest_tail`.  Where only lengths matter, each counts so many `times`.
 */
int run_word_emit_series(
    struct run_emitter *out, struct run_word word, uint64_t longest_tail, uint64_t times);

/* Returns whether `out` wants only the number of words within its length bounds. */
bool run_emitter_takes_total(const struct run_emitter *out);

/* Adds so many `words` to that number.  Returns 0 or -1. */
int run_emit_total(struct run_emitter *out, uint64_t words);

/* one_run.c */

/* Reports to `out` the words whose middle is at most one run of `bridges`.  Returns 0 or -1. */
int one_run_words(const struct bridges *bridges, struct run_emitter *out);

/* bigraph.c */

/*
 * Take a bridge w = xuy, where x and y are letters and the core u is whole runs.  Where w occurs,
 * its ends extend to whole runs x^i and y^j, so the text has a x^i u y^j b; a and b may be breaks.
 * The bigraph of w is a bipartite graph, in which that occurrence is an edge between the left
 * vertex (a, i) and the right vertex (j, b).
 */
struct bigraph_edge {
	uint32_t left;  /* the exponent_rank of the bridge around x^i */
	uint32_t right; /* an index into `rights`, set by bigraph_build */
	uint32_t run;   /* the run that follows x^i */
};

/* The `letter` a and `exponent` i on the left, or b and j on the right. */
struct vertex {
	uint64_t exponent;
	uint64_t reach; /* the paper's E_max: the greatest exponent among its neighbours */
	uint32_t run;   /* that of an edge with this reach */
	unsigned letter;

	union {
		uint32_t
		    edges_end; /* on the left: its edges start where the previous vertex's end */
		uint32_t work; /* on the right: for the use of one pass */
	};
};

/* Set `bridges`, and leave the rest zero.  The graph keeps its memory from one w to the next. */
struct bigraph {
	const struct bridges *bridges;
	uint32_t core_runs; /* in u */
	uint64_t core_length;
	const struct bigraph_edge *edges;
	struct vertex *lefts, *rights; /* by ascending exponent */
	uint32_t left_count, right_count;
	size_t left_capacity, right_capacity;
};

/*
 * Builds `graph` from `count` `edges` in their suffixes' order, which it sorts by their vertices. u
 * has `core_runs` runs.  Returns 0 or -1.
 */
int bigraph_build(
    struct bigraph *graph, struct bigraph_edge *edges, uint32_t count, uint32_t core_runs);

/* Frees what `graph` holds. */
void bigraph_free(struct bigraph *graph);

/* Reports the words of type 4 of `graph` to `out`.  Returns 0 or -1. */
int bigraph_type_4(struct bigraph *graph, struct run_emitter *out);

/* Reports the words of type 5 of `graph` to `out`.  Returns 0 or -1. */
int bigraph_type_5(const struct bigraph *graph, struct run_emitter *out);

/* Returns a x^i u y^`tail` and `letter`, for a `left` vertex whose reach is at least `tail`. */
static inline struct run_word
bigraph_word(const struct bigraph *graph, const struct vertex *left, uint64_t tail, unsigned letter)
{
	return (struct run_word){1, tail, left->run - 2, left->run + graph->core_runs, letter};
}

/*
 * Reports the words of `text` of one `type`, or of all for 0, into the current group of `report`.
 * `bridges` is work space, which may serve one text after another.  Returns 0 or -1.
 */
int rle_find_words(
    struct bridges *bridges, const struct run_text *text, unsigned type, struct report *report);

#endif
