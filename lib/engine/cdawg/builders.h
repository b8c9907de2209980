/* Builders. */
#ifndef ENGINE_CDAWG_BUILDERS_H
#define ENGINE_CDAWG_BUILDERS_H

#include "engine/cdawg/private.h"

/* What the two ways of building a graph share. */

/* Beside 0 and -1, the builders' results.  Neither records an error. */
enum { TOO_LARGE = 1, UNSUITED = 2 };

struct allowance {
	uint64_t bytes;       /* that were left under the cap when the build began */
	uint64_t spare_edges; /* as in the plan */

	/*
	 * After TOO_LARGE: an estimate, or 0 if the graph is beyond its limit; and its size, if
	 * known.
	 */
	uint64_t needed, nodes, edges;
};

/* TOO_LARGE if `bytes` is over the allowance; `share` is the part of the work that has taken them.
 */
int allowance_check(struct allowance *allowance, uint64_t bytes, double share);

/* At most the bytes that a graph of this size takes, with those for counting its occurrences. */
uint64_t graph_bytes(const struct cdawg *graph, uint64_t nodes, uint64_t edges);

/* Each fills in a graph that has only the text's fragments. */
int build_online(struct cdawg *graph, const struct text *text, struct allowance *allowance);
int build_sorted(struct cdawg *graph, const struct text *text, suffix_orderer *order,
    struct allowance *allowance);

/* About the bytes that the online method takes for a graph of this size. */
uint64_t online_bytes(const struct cdawg *graph, uint64_t nodes, uint64_t edges);

/*
 * Makes room for the graph.  The second also adds its root; then each node follows the edges of its
 * rule.
 */
int graph_allocate(struct cdawg *graph, uint32_t nodes, uint32_t edges);

/*
 * online_graph.c: A graph that can grow: the online method's, with edges at their sources and
 * labels in the text.
 */

struct online_edge {
	uint64_t length;
	uint32_t target, letter;
};

/* Most nodes have no more edges than this, and with them fill one cache line. */
enum { OWN_EDGES = 2 };

/* With more than this, which takes a wide alphabet, they are a hash table until the finish. */
enum { SORTED_EDGES = NARROW_LETTERS };

struct online_node {
	uint64_t length;
	uint64_t end; /* the position after one occurrence; labels of edges to here end there */
	uint32_t suffix_link;
	uint32_t block; /* in the pool, if the edges are too many for `own` */
	uint32_t degree;
	unsigned unique : 1;
	unsigned left_letter : WIDE_BITS; /* set at the finish */
	struct online_edge own[OWN_EDGES];
};

struct online_graph {
	const struct text *text;
	struct online_node *nodes;
	struct online_edge *pool;
	struct pages node_pages, pool_pages;
	uint32_t node_count, edge_count;
};

/* A block with this many edges has 2^class places.  A hash table is at most half full. */
ALWAYS_INLINE unsigned
block_class(unsigned degree)
{
	return bit_width(degree - 1) + (degree > SORTED_EDGES);
}

/* By ascending letter, unless they are a hash table. */
ALWAYS_INLINE struct online_edge *
online_edges(const struct online_graph *growing, struct online_node *node)
{
	return node->degree <= OWN_EDGES ? node->own : &growing->pool[node->block];
}

/* At most the bytes that online_graph_finish takes, beyond the online graph and the graph. */
uint64_t online_graph_finish_bytes(uint64_t nodes, uint64_t edges);

/*
 * Fills in the graph, whose fragments hold nodes of the online graph.  The online graph is spoiled.
 */
int online_graph_finish(struct online_graph *growing, struct cdawg *graph);

/*
 * repeats.c: The maximal repeats of a text, and their edges and suffix links, from its sorted
 * suffixes.
 *
 * A node of the suffix tree is known by its number of occurrences and the first of them.  The tree
 * nodes that one node of the graph stands for have equal numbers, and their first occurrences are
 * neighbours.  So an edge is noted as an arc at the tree node that it leads to, and a suffix link
 * at the tree node that it leaves.  Sorted by the number and then the position, the arcs are then
 * each node's rule, followed by its suffix link.
 */

/*
 * An arc is a position, a bit for suffix links, and the repeat that is the edge's source or that is
 * linked to.  But the primary edge of a repeat has that repeat, and leaves the source to it.  A
 * fragment that repeats has a link, from the break before it, to its own node.
 */
enum { ARC_POSITION_SHIFT = 33 };
#define ARC_LINK (UINT64_C(1) << 32)

struct repeat {
	uint32_t length;
	union {
		uint32_t parent;
		uint32_t number; /* in the graph, once it has one */
	};
};

struct arc_list {
	struct pages pages;
	uint64_t *arcs;
	size_t count, capacity;
};

/* Arcs of tree nodes with fewer occurrences than this are kept apart by that number. */
enum { ARC_LISTS = 1 << 10 };

/* An all-zero struct may be freed. */
struct repeats {
	struct pages pages;
	struct repeat *items;
	size_t count;

	/*
	 * All items.  In this order, the repeats of one length are in the order of their letters.
	 */
	struct range *ranges;
	size_t range_count, range_capacity;

	struct arc_list lists[ARC_LISTS]; /* list 0 has the others, each after its number */
	uint64_t edge_count, left_extensions;
};

/*
 * After TOO_LARGE the allowance has the graph's size.  UNSUITED means that even counting did not
 * fit.
 */
int repeats_find(struct repeats *repeats, const struct cdawg *graph, const struct text *text,
    suffix_orderer *order, struct allowance *allowance);
void arc_list_free(struct arc_list *list);
void repeats_free(struct repeats *repeats);

/* The most bytes that the sorted method takes, if the largest list has this many numbers. */
uint64_t sorted_bytes(
    const struct cdawg *graph, uint64_t nodes, uint64_t edges, uint64_t largest_list);

#endif
