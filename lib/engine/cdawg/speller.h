/* Turns the enumeration's handles into letters and places. */
#ifndef ENGINE_CDAWG_SPELLER_H
#define ENGINE_CDAWG_SPELLER_H

#include "engine/cdawg/grammar.h"
#include "word/context.h"

/*
 * A context's handle is the node of u.  A branch's is an edge: for ub the one that leaves u, and
 * for au the one that it ends on; or, if au is the shortest string of a node, NO_NODE and that
 * node.
 */
ALWAYS_INLINE uint64_t
branch_handle(struct out_edge out)
{
	return (uint64_t)out.edge << 32 | out.target;
}

struct graph_speller {
	struct speller speller;
	const struct cdawg *graph;
	uint64_t *positions;
	const struct text *text; /* NULL to spell from the grammar */
	struct text restored;
	struct derivation *derivations;
	unsigned threads;
};

/* Starts all zero, and needs graph_speller_free whatever the result. */
int graph_speller_init(struct graph_speller *speller, struct cdawg *graph, struct range cores,
    const struct report *report);
void graph_speller_free(struct graph_speller *speller);

/* The bytes that the speller and the tables behind it take. */
uint64_t graph_speller_memory(
    const struct cdawg *graph, struct range cores, const struct query *query);

#endif
