/* Turning the rules round, to get the edges that leave each node. */
#ifndef ENGINE_CDAWG_CHILDREN_H
#define ENGINE_CDAWG_CHILDREN_H

#include "engine/cdawg/graph.h"

/* Takes the edges in the set `chosen`, or all if that is NULL.  Needs children_free in any case. */
int children_build(struct children *children, const struct cdawg *graph, const uint64_t *chosen);
void children_free(struct children *children);

/* Fills graph->children, unless that has been done. */
int graph_need_children(struct cdawg *graph);

/*
 * Asks for what lies at the suffix links and the fast links of the next WARM_NODES, a level of
 * indirection at a time, so that the cache misses overlap.  `table`, unless NULL, has 8 bytes for
 * each node.
 */
enum { WARM_NODES = 64 };
void children_warm(
    const struct children *children, const struct cdawg *graph, uint32_t first, const void *table);

ALWAYS_INLINE struct range
children_of(const struct children *children, uint32_t node)
{
	return (struct range){children->first[node], children->first[node + 1]};
}

/* The edge that leaves a node with this letter, or NULL. */
ALWAYS_INLINE const struct out_edge *
find_child(const struct children *children, uint32_t node, uint8_t letter)
{
	struct range range = children_of(children, node);
	uint32_t at = range.first;

	for (uint32_t count = range.end - range.first; count > 1; count -= count / 2)
		at += children->letters[at + count / 2] <= letter ? count / 2 : 0;
	return at < range.end && children->letters[at] == letter ? &children->edges[at] : NULL;
}

#endif
