/* What the two ways of building a graph share: online.c, and sorted.c with repeats.c. */
#ifndef ENGINE_CDAWG_BUILDERS_H
#define ENGINE_CDAWG_BUILDERS_H

#include "engine/cdawg/private.h"

/*
 * Beside 0 and -1, the builders' results; neither records an error.  TOO_LARGE means that the graph
 * does not fit.  UNSUITED means that the sorted method cannot take this text, but the online one
 * may.
 */
enum { TOO_LARGE = 1, UNSUITED = 2 };

/* What a builder may take, and what it found that it needs. */
struct allowance {
	uint64_t bytes;       /* that were left under the cap when the build began */
	uint64_t spare_edges; /* as in the plan */

	/*
	 * After TOO_LARGE: an estimate, or 0 if the graph is beyond its limit; and its size, if
	 * known.
	 */
	uint64_t needed, nodes, edges;
};

/*
 * Returns 0 if `bytes` are within `allowance`, and else TOO_LARGE.  It then estimates `needed` from
 * `share`, the fraction of the work, up to 1, that took those bytes.
 */
int allowance_check(struct allowance *allowance, uint64_t bytes, double share);

/* Returns the most bytes that a graph of `nodes` and `edges` takes. */
uint64_t graph_bytes(const struct cdawg *graph, uint64_t nodes, uint64_t edges);

/* Fills in `graph`, which has only the fragments of `text`.  Returns 0, -1 or TOO_LARGE. */
int build_online(struct cdawg *graph, const struct text *text, struct allowance *allowance);

/* As build_online, from the suffixes that `order` gives.  It may also return UNSUITED. */
int build_sorted(struct cdawg *graph, const struct text *text, suffix_orderer *order,
    struct allowance *allowance);

/* Returns about the bytes that build_online takes for `nodes` and `edges`. */
uint64_t online_bytes(const struct cdawg *graph, uint64_t nodes, uint64_t edges);

/* Makes room in `graph` for `nodes` and `edges`.  Returns 0 or -1. */
int graph_allocate(struct cdawg *graph, uint32_t nodes, uint32_t edges);

/* online_graph.c */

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

/* A graph that can grow, with edges at their sources and labels in the text. */
struct online_graph {
	const struct text *text;
	struct online_node *nodes;
	struct online_edge *pool;
	struct pages node_pages, pool_pages;
	uint32_t node_count, edge_count;
};

/* Returns log2 of the places in a block for `degree` edges.  A hash table is at most half full. */
ALWAYS_INLINE unsigned
block_class(unsigned degree)
{
	return bit_width(degree - 1) + (degree > SORTED_EDGES);
}

/* Returns the edges of `node`: by ascending letter, unless they are a hash table. */
ALWAYS_INLINE struct online_edge *
online_edges(const struct online_graph *growing, struct online_node *node)
{
	return node->degree <= OWN_EDGES ? node->own : &growing->pool[node->block];
}

/* Returns the most bytes that online_graph_finish takes for itself, for `nodes` and `edges`. */
uint64_t online_graph_finish_bytes(uint64_t nodes, uint64_t edges);

/* Fills in `graph`, whose fragments hold nodes of `growing`, and spoils that.  Returns 0 or -1. */
int online_graph_finish(struct online_graph *growing, struct cdawg *graph);

/* repeats.c */

/*
 * An arc is an edge or a suffix link in 64 bits.  From the top it has a text position, the bit
 * ARC_LINK for a suffix link, and the index of a repeat.  That repeat is the link's target or the
 * edge's source.  The exception is the primary edge into a repeat: its arc names the target, whose
 * `parent` is the source.  A fragment that repeats has a link, from the break before it, to its own
 * node.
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
	size_t count;
};

/*
 * List i holds the arcs of the suffix tree's nodes that occur i times.  List 0 holds those of nodes
 * that occur ARC_LISTS times or more, as pairs: the number of occurrences, then the arc.
 */
enum { ARC_LISTS = 1 << 10 };

/* An all-zero struct may be freed. */
struct repeats {
	struct pages pages;
	struct repeat *items;
	size_t count;

	/* All items, in an order in which those of one length ascend by their letters. */
	struct range *ranges;
	size_t range_count, range_capacity;

	struct arc_list lists[ARC_LISTS];
	uint64_t edge_count, left_extensions;
};

/*
 * Fills `repeats` from the suffixes of `text` that `order` gives.  Returns 0 or -1; TOO_LARGE, with
 * the graph's size in `allowance`; or UNSUITED, if even counting did not fit.
 */
int repeats_find(struct repeats *repeats, const struct cdawg *graph, const struct text *text,
    suffix_orderer *order, struct allowance *allowance);

/* Frees `list`, and leaves it empty. */
void arc_list_free(struct arc_list *list);

/* Frees what `repeats` holds. */
void repeats_free(struct repeats *repeats);

/* Returns the most bytes that build_sorted takes, if the `largest_list` has so many numbers. */
uint64_t sorted_bytes(
    const struct cdawg *graph, uint64_t nodes, uint64_t edges, uint64_t largest_list);

#endif
