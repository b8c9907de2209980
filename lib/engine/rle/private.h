/* What the files of the RLE engine share. */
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

/*
 * run_text.c: A run-length encoded text in memory.  Positions are those of layout.h, so it starts
 * and ends with a break.  Neighbouring runs differ, unless they are breaks.
 */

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

/* Takes over the pipe's alphabet, sorted, when all has been read. */
int run_text_close(struct run_text *text, const struct run_pipe *pipe);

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

/*
 * bridges.c: The text as a string of bridges: each run with the letters before and after it.  The
 * distinct bridges are the paper's BS(T).  The suffixes of that string, sorted, are its truncated
 * RLE suffix array, since one that starts at a run also starts with the last letter of the run
 * before.
 */

struct bridge {
	uint64_t exponent;
	uint32_t letter, before, after;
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
	struct pages letter_pages; /* 32 bits for each letter, which one_run.c leaves 0 */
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

/* run_word.c: Absent words in constant space (Lemma 12), and their way to an emitter. */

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

/* One task's emitter of such words.  Set the first three members and leave the rest zero. */
struct run_emitter {
	const struct run_text *text;
	struct emitter *emitter;
	unsigned type; /* the one that is wanted, or 0 for all */
	struct run *runs;
	size_t capacity;
};

static inline bool
run_emitter_wants(const struct run_emitter *out, unsigned type)
{
	return out->type == 0 || out->type == type;
}

/* Each applies the query's length bounds, shard and --canonical. */
int run_word_emit(struct run_emitter *out, const struct run_word *word);
int run_emit_absent_letter(struct run_emitter *out, unsigned letter);

/*
 * The words of type 3 that are `word` with each tail from its own up to `longest_tail`.  Where only
 * lengths matter, each may stand for several.
 */
int run_word_emit_series(
    struct run_emitter *out, struct run_word word, uint64_t longest_tail, uint64_t times);

/* Whether the query wants only the number of the words that are within its length bounds. */
bool run_emitter_takes_total(const struct run_emitter *out);
int run_emit_total(struct run_emitter *out, uint64_t words);

void run_emitter_free(struct run_emitter *out);

/*
 * one_run.c: The absent words aub where u is empty or one run: types 1 to 3, and those of type 5
 * with two runs.
 */

/* Reads only the distinct bridges. */
int one_run_words(const struct bridges *bridges, struct run_emitter *out);

/*
 * bigraph.c: The bipartite graph G_w of a bridge w = xuy, where u is whole runs.  Each a x^i u y^j
 * b in the text is an edge between the left vertex (a, i) and the right vertex (j, b); a and b may
 * be breaks. It holds the absent words of types 4 and 5 that have w in their middle.
 */

/* An occurrence of w, known by the run that follows its first letter. */
struct bigraph_edge {
	uint32_t left;  /* the exponent_rank of the bridge around x^i */
	uint32_t right; /* set by bigraph_build */
	uint32_t run;
};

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

/* Set `bridges`, and leave the rest zero.  It keeps its memory from one bridge to the next. */
struct bigraph {
	const struct bridges *bridges;
	uint32_t core_runs; /* in u */
	uint64_t core_length;
	const struct bigraph_edge *edges;
	struct vertex *lefts, *rights; /* by ascending exponent */
	uint32_t left_count, right_count;
	size_t left_capacity, right_capacity;
};

/* From edges in the order of their suffixes, which it sorts by their left and right vertices. */
int bigraph_build(
    struct bigraph *graph, struct bigraph_edge *edges, uint32_t count, uint32_t core_runs);
void bigraph_free(struct bigraph *graph);

int bigraph_type_4(struct bigraph *graph, struct run_emitter *out);
int bigraph_type_5(const struct bigraph *graph, struct run_emitter *out);

/* The word a x^i u y^tail and a letter, for a left vertex whose reach is at least `tail`. */
static inline struct run_word
bigraph_word(const struct bigraph *graph, const struct vertex *left, uint64_t tail, unsigned letter)
{
	return (struct run_word){1, tail, left->run - 2, left->run + graph->core_runs, letter};
}

/*
 * walk.c: Reports the words of a type, or of all for 0, into the report's current group.  `bridges`
 * is work space, which may serve one text after another.
 */
int rle_find_words(
    struct bridges *bridges, const struct run_text *text, unsigned type, struct report *report);

#endif
