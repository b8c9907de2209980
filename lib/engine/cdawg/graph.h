/*
 * The graph in memory.
 *
 *  A node stands for a maximal substring, its longest string, and for those suffixes of it that end
 * at the same places; their number is the node's width.  The nodes are the root, the maximal
 * repeats, and a sink for each fragment that occurs once.  They are numbered by length, so every
 * edge goes up and every suffix link down; at one length the repeats come in the order of their
 * letters, then the sinks in the order of the text.
 *
 *  Edges are kept at their targets.  The edges into a node, ordered from the one that brings its
 * longest strings, are the node's rule in the CDAWG grammar.  The first is the primary edge, so its
 * source is the node's parent in the longest-path tree.  The extended longest-path tree has every
 * other edge too, each leading to a leaf of its own.  A node derives, by its rule, the letters by
 * which its longest string exceeds that of its suffix link.
 */
#ifndef ENGINE_CDAWG_GRAPH_H
#define ENGINE_CDAWG_GRAPH_H

#include <stdatomic.h>

#include "engine/cdawg/arrays.h"
#include "engine/cdawg/cdawg.h"

enum { ROOT = 0 };

/* Up to this many patterns or regions are found without the tables that make each quick. */
enum { FEW_SEARCHES = 4 };

#define NO_NODE UINT32_MAX

/* The most nodes, edges or fragments.  The numbers above it are free for other meanings. */
#define GRAPH_SIZE_MAX UINT32_C(4294000000)

/* An edge's source and the first letter of its label; or a suffix link and the letter it drops. */
struct step {
	uint32_t node, letter;
};

/* A fragment is the longest string of its node. */
struct fragment {
	uint64_t start, length;
	uint32_t node;
};

struct out_edge {
	uint32_t target;
	uint32_t edge; /* its number among the rules */
};

/* A node with more edges than this is a hub. */
enum { HUB_EDGES = 32 };

/* Edges by source: those of node v are first[v] to first[v + 1], by ascending letter. */
struct children {
	uint32_t *first;
	struct out_edge *edges;
	uint8_t *letters; /* codes */
	unsigned bits;
};

struct cdawg {
	struct cdawg_subject subject;
	struct layout stored_layout;
	const struct text *text; /* NULL for a graph that was read */
	char *file;              /* NULL for a graph that was built */
	unsigned threads, letter_bits;
	bool verified;

	uint32_t node_count, edge_count;
	uint64_t letter_count, longest;
	uint64_t left_extensions;   /* if the builder has counted them; else 0 */
	struct fragment *fragments; /* of both strands, by position */
	size_t fragment_count, fragment_capacity;

	struct numbers lengths, counts, suffix_links, first_edges; /* by node */
	struct numbers rules;                                      /* by edge */

	/* Derived when first needed. */
	struct children children;
	struct numbers offsets;

	/* By node: where its chain of one-edge rules ends, or 0 until that is needed. */
	_Atomic uint32_t *shortcuts;
	uint32_t *jumps;       /* each node's far ancestor by suffix links */
	unsigned spellings;    /* that have done without the offsets */
	uint64_t *short_rules; /* by node: a 1 bit and the letters it derives; 0 if too many */
};

/* Returns an empty graph whose work will use `threads`, or NULL. */
struct cdawg *graph_new(unsigned threads);

/* Sets letter_count and longest from the fragments of `graph`. */
void graph_measure_fragments(struct cdawg *graph);

/* Takes an `array` that is to hold `count` numbers of `width` bits.  Returns 0, or -1 to stop. */
typedef int array_function(void *context, struct numbers *array, uint64_t count, unsigned width);

/* Calls `function` for each stored array, in the stream's order.  Returns 0 or -1. */
int graph_each_array(struct cdawg *graph, array_function *function, void *context);

/* Frees the stored arrays of `graph`. */
void graph_free_arrays(struct cdawg *graph);

/* Records that `graph` is damaged, with the `cause`, and returns -1. */
#define graph_damaged(graph, cause) fail_damaged((graph)->file ? (graph)->file : "graph", cause)

/* Work on a graph is cut into tasks of this many nodes or edges, whatever the threads. */
enum { TASK_SIZE = 1 << 14 };

struct range {
	uint32_t first, end;
};

/* Returns the number of tasks for `count` nodes or edges. */
static inline size_t
task_count(uint32_t count)
{
	return divide_up(count, TASK_SIZE);
}

/* Returns the share of `task` among `count` nodes or edges. */
static inline struct range
task_range(size_t task, uint32_t count)
{
	return (struct range){
	    (uint32_t)(task * TASK_SIZE), (uint32_t)min_u64((task + 1) * TASK_SIZE, count)};
}

/* Returns the first node of at least `length` letters, or node_count. */
uint32_t graph_first_of_length(const struct cdawg *graph, uint64_t length);

/* Returns the step at `index` of `steps`. */
ALWAYS_INLINE struct step
graph_step(const struct cdawg *graph, const struct numbers *steps, uint32_t index)
{
	uint64_t packed = numbers_get(steps, index);

	return (struct step){(uint32_t)(packed >> graph->letter_bits),
	    (uint32_t)(packed & low_bits(graph->letter_bits))};
}

/* Returns the length of the longest string of `node`. */
ALWAYS_INLINE uint64_t
node_length(const struct cdawg *graph, uint32_t node)
{
	return numbers_get(&graph->lengths, node);
}

/* Returns how often the strings of `node` occur. */
ALWAYS_INLINE uint64_t
node_occurrences(const struct cdawg *graph, uint32_t node)
{
	return numbers_get(&graph->counts, node);
}

/* Returns the link of `node`, whose shortest string is the letter and then the link's longest. */
ALWAYS_INLINE struct step
suffix_link(const struct cdawg *graph, uint32_t node)
{
	return graph_step(graph, &graph->suffix_links, node);
}

/* Returns the width of `node`, which is not the root. */
ALWAYS_INLINE uint64_t
node_width(const struct cdawg *graph, uint32_t node)
{
	return node_length(graph, node) - node_length(graph, suffix_link(graph, node).node);
}

/* Returns the edges into `node`. */
ALWAYS_INLINE struct range
node_rule(const struct cdawg *graph, uint32_t node)
{
	return (struct range){(uint32_t)numbers_get(&graph->first_edges, node),
	    (uint32_t)numbers_get(&graph->first_edges, node + 1)};
}

/* Returns the source of `edge` and the first letter of its label. */
ALWAYS_INLINE struct step
edge_source(const struct cdawg *graph, uint32_t edge)
{
	return graph_step(graph, &graph->rules, edge);
}

/* Returns the source of the primary edge of `node`, which is not the root. */
ALWAYS_INLINE struct step
tree_parent(const struct cdawg *graph, uint32_t node)
{
	return edge_source(graph, node_rule(graph, node).first);
}

/*
 * Read from the suffix link of its source, the label of `out` leads down the extended longest-path
 * tree.  The fast link of `out` is the last edge of that path: the next edge in the target's rule
 * or, after the rule's last, the primary edge into the target's suffix link.  Returns the fast
 * link's source and letter.  The node is NO_NODE if `out` is last and that suffix link is the root.
 */
ALWAYS_INLINE struct step
fast_link(const struct cdawg *graph, struct out_edge out)
{
	if (out.edge + 1 < node_rule(graph, out.target).end)
		return edge_source(graph, out.edge + 1);
	uint32_t link = suffix_link(graph, out.target).node;

	return link == ROOT ? (struct step){NO_NODE, 0} : tree_parent(graph, link);
}

/* Returns how far into its target the source of `edge` starts.  Needs graph_need_offsets. */
ALWAYS_INLINE uint64_t
edge_offset(const struct cdawg *graph, uint32_t edge)
{
	return numbers_get(&graph->offsets, edge);
}

/* Returns the length of the label of `out`, which leaves `source`.  Needs graph_need_offsets. */
ALWAYS_INLINE uint64_t
label_length(const struct cdawg *graph, uint32_t source, struct out_edge out)
{
	return node_length(graph, out.target) - edge_offset(graph, out.edge) -
	    node_length(graph, source);
}

/*
 * Returns the text position of `length` letters that the graph reads at `offset` in a string of
 * `outer_length` letters that lies at `start`.
 */
ALWAYS_INLINE uint64_t
position_within(const struct cdawg *graph, uint64_t start, uint64_t outer_length, uint64_t offset,
    uint64_t length)
{
	return start + (graph->subject.reversed ? outer_length - offset - length : offset);
}

/* Returns `step` as it is stored. */
ALWAYS_INLINE uint64_t
pack_step(const struct cdawg *graph, struct step step)
{
	return (uint64_t)step.node << graph->letter_bits | step.letter;
}

#endif
