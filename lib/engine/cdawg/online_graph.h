/* A graph that can grow: the online method's, with edges at their sources and labels in the text.
 */
#ifndef ENGINE_CDAWG_ONLINE_GRAPH_H
#define ENGINE_CDAWG_ONLINE_GRAPH_H

#include "engine/cdawg/builder.h"

struct online_edge {
	uint64_t length;
	uint32_t target;
	uint8_t letter;
};

/* Most nodes have no more edges than this, and with them fill one cache line. */
enum { OWN_EDGES = 2 };

struct online_node {
	uint64_t length;
	uint64_t end; /* the position after one occurrence; labels of edges to here end there */
	uint32_t suffix_link;
	uint32_t block; /* in the pool, if the edges are too many for `own` */
	uint16_t degree;
	bool unique;
	uint8_t left_letter; /* set at the finish */
	struct online_edge own[OWN_EDGES];
};

struct online_graph {
	const struct text *text;
	struct online_node *nodes;
	struct online_edge *pool;
	struct pages node_pages, pool_pages;
	uint32_t node_count, edge_count;
};

/* By ascending letter. */
ALWAYS_INLINE struct online_edge *
online_edges(const struct online_graph *growing, struct online_node *node)
{
	return node->degree <= OWN_EDGES ? node->own : &growing->pool[node->block];
}

/* At most the bytes that online_graph_finish takes, beyond the online graph and the graph. */
uint64_t online_graph_finish_bytes(uint64_t nodes, uint64_t edges);

/* Fills in the graph, whose fragments hold nodes of the online graph.  The online graph is spoiled.
 */
int online_graph_finish(struct online_graph *growing, struct cdawg *graph);

#endif
