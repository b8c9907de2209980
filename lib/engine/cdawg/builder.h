/* What the two ways of building a graph share. */
#ifndef ENGINE_CDAWG_BUILDER_H
#define ENGINE_CDAWG_BUILDER_H

#include "engine/cdawg/graph.h"

/* Beside 0 and -1, the builders' results.  Neither records an error. */
enum { TOO_LARGE = 1, UNSUITED = 2 };

struct budget {
	uint64_t bytes;
	uint64_t spare_edges; /* as in the plan */
	uint64_t needed; /* after TOO_LARGE: an estimate, or 0 if the graph is beyond its limit */
};

/* TOO_LARGE if `bytes` is over the budget; `share` is the part of the work that has taken them. */
int budget_check(struct budget *budget, uint64_t bytes, double share);

/* At most the bytes that a graph of this size takes, with those for counting its occurrences. */
uint64_t graph_bytes(const struct cdawg *graph, uint64_t nodes, uint64_t edges);

/* Each fills in a graph that has only the text's fragments, and leaves the counts to its caller. */
int build_online(struct cdawg *graph, const struct text *text, struct budget *budget);
int build_sorted(struct cdawg *graph, const struct text *text, struct budget *budget);

/* Makes room for the graph and adds its root.  Then each node follows the edges of its rule. */
int graph_begin(struct cdawg *graph, uint32_t nodes, uint32_t edges);

ALWAYS_INLINE uint64_t
pack_step(const struct cdawg *graph, struct step step)
{
	return (uint64_t)step.node << graph->letter_bits | step.letter;
}

ALWAYS_INLINE void
graph_add_edge(struct cdawg *graph, struct step source)
{
	numbers_append(&graph->rules, pack_step(graph, source));
	graph->edge_count++;
}

ALWAYS_INLINE void
graph_add_node(struct cdawg *graph, uint64_t length, struct step link)
{
	numbers_append(&graph->lengths, length);
	numbers_append(&graph->suffix_links, pack_step(graph, link));
	numbers_append(&graph->first_edges, graph->edge_count);
}

#endif
