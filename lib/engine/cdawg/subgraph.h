/* The part of a graph that a query of bounded lengths can reach (Theorem 4). */
#ifndef ENGINE_CDAWG_SUBGRAPH_H
#define ENGINE_CDAWG_SUBGRAPH_H

#include "engine/cdawg/graph.h"

enum { NARROW_DIVISOR = 8 };

/* The nodes that are as long as the u of a word aub that the query takes; the root for a letter. */
struct range select_cores(const struct cdawg *graph, const struct query *query);

/* Whether the cores are so few that it pays to select their edges. */
bool cores_are_few(const struct cdawg *graph, struct range cores);

struct subgraph {
	uint64_t *nodes;          /* the set of those that have something to do */
	struct children children; /* their edges that bear on the cores */
};

/* Needs subgraph_free whatever the result. */
int subgraph_select(struct subgraph *subgraph, const struct cdawg *graph, struct range cores);
void subgraph_free(struct subgraph *subgraph);

#endif
