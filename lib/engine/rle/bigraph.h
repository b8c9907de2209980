/*
 * The bipartite graph G_w of a bridge w = xuy, where u is whole runs.  Each a x^i u y^j b in the
 * text is an edge between the left vertex (a, i) and the right vertex (j, b); a and b may be
 * breaks. It holds the absent words of types 4 and 5 that have w in their middle.
 */
#ifndef ENGINE_RLE_BIGRAPH_H
#define ENGINE_RLE_BIGRAPH_H

#include <stddef.h>
#include <stdint.h>

#include "engine/rle/bridges.h"
#include "engine/rle/run_word.h"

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

#endif
