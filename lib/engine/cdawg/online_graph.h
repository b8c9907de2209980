/* A graph that can grow: the online method's, with edges at their sources and labels in the text.
 */
#ifndef ENGINE_CDAWG_ONLINE_GRAPH_H
#define ENGINE_CDAWG_ONLINE_GRAPH_H

#include "engine/cdawg/builder.h"

struct draft_edge {
	uint64_t length;
	uint32_t target;
	uint8_t letter;
};

/* Most nodes have no more edges than this, and with them fill one cache line. */
enum { OWN_EDGES = 2 };

struct draft_node {
	uint64_t length;
	uint64_t end; /* the position after one occurrence; labels of edges to here end there */
	uint32_t suffix_link;
	uint32_t block; /* in the pool, if the edges are too many for `own` */
	uint16_t degree;
	bool unique;
	uint8_t left_letter; /* set at the finish */
	struct draft_edge own[OWN_EDGES];
};

struct draft_graph {
	const struct text *text;
	struct draft_node *nodes;
	struct draft_edge *pool;
	struct pages node_pages, pool_pages;
	uint32_t node_count, edge_count;
};

/* By ascending letter. */
ALWAYS_INLINE struct draft_edge *
draft_edges(const struct draft_graph *draft, struct draft_node *node)
{
	return node->degree <= OWN_EDGES ? node->own : &draft->pool[node->block];
}

/* At most the bytes that draft_finish takes, beyond the draft and the graph. */
uint64_t draft_finish_bytes(uint64_t nodes, uint64_t edges);

/* Fills in the graph, whose fragments hold nodes of the draft.  The draft is spoiled. */
int draft_finish(struct draft_graph *draft, struct cdawg *graph);

#endif
