/* What the files of the CDAWG engine share. */
#ifndef ENGINE_CDAWG_PRIVATE_H
#define ENGINE_CDAWG_PRIVATE_H

#include "base/budget.h"
#include "engine/cdawg/graph.h"
#include "word/context.h"

/* children.c: Turning the rules round, to get the edges that leave each node. */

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

ALWAYS_INLINE uint32_t
child_letter(const struct children *children, uint32_t index)
{
	return code_get(children->letters, children->bits, index);
}

/* The edge that leaves a node with this letter, or NULL. */
ALWAYS_INLINE const struct out_edge *
find_child(const struct children *children, uint32_t node, uint32_t letter)
{
	struct range range = children_of(children, node);
	uint32_t at = range.first;

	for (uint32_t count = range.end - range.first; count > 1; count -= count / 2)
		at += child_letter(children, at + count / 2) <= letter ? count / 2 : 0;
	return at < range.end && child_letter(children, at) == letter ? &children->edges[at] : NULL;
}

/*
 * derive.c: Tables that follow from the graph, each in a pass or two over it.  Those that are
 * returned are by node, and are released with free().
 */

/* The number of fragments that each node's strings end, and that its longest string starts. */
uint32_t *derive_fragment_ends(const struct cdawg *graph);
uint32_t *derive_fragment_starts(const struct cdawg *graph);

/* The occurrences; for the root, the letters. */
uint64_t *derive_counts(const struct cdawg *graph);

/* The query's label of the texts that hold each node.  See cdawg_emit for `text_starts`. */
uint64_t *derive_labels(
    const struct cdawg *graph, const uint64_t *text_starts, const struct query *query);

/* A position where each node's longest string starts.  Needs the offsets. */
uint64_t *derive_positions(const struct cdawg *graph);

/* The Weiner links, hard and soft: the edges of the reversed text's graph. */
int derive_left_extensions(const struct cdawg *graph, uint64_t *count);

/*
 * Fills graph->offsets, unless that has been done.  Checks that each rule is as wide as its node.
 */
int graph_need_offsets(struct cdawg *graph);

/*
 * The same for one edge of a rule, from the offset of an earlier one, by adding the widths between.
 */
uint64_t derive_offset(const struct cdawg *graph, uint32_t earlier, uint64_t offset, uint32_t edge);

/* verify.c: The checks of a stored graph that come short of cdawg_verify. */

/* Reads each array once, in order: every number is in range, and every walk comes to an end. */
int verify_ranges(const struct cdawg *graph);

/* Fills the graph's children and offsets, side by side; and if asked checks its counts. */
int graph_need_paths(struct cdawg *graph, bool check_counts);

/*
 * grammar.c: Spelling a node's string from the CDAWG grammar, in time linear in its length (Lemma
 * 3).
 */

/* One thread's work space.  It starts all zero; release `rests` with free(). */
struct derivation {
	_Alignas(CACHE_LINE) struct range *rests; /* of the rules that have been begun */
	size_t capacity;
};

/* Before the first spelling. */
int graph_need_grammar(struct cdawg *graph);

/*
 * Optional: much spelling is faster if what is short has been derived beforehand, in order.  Needs
 * the grammar.
 */
int graph_need_short_rules(struct cdawg *graph);

/*
 * Optional: with the offsets and the jumps, skipping letters takes logarithmic time for each rule.
 */
int graph_need_jumps(struct cdawg *graph);

/*
 * Writes `count` letters of the node's longest string, as the graph reads it, from letter `skip`.
 * Safe on any thread.
 */
int grammar_spell(const struct cdawg *graph, struct derivation *derivation, uint32_t node,
    uint64_t skip, uint64_t count, uint8_t *codes);

/* subgraph.c: The part of a graph that a query of bounded lengths can reach (Theorem 4). */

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

/* speller.c: Turns the enumeration's handles into letters and places. */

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

/* The bytes that the speller and the tables behind it need. */
uint64_t graph_speller_memory(const struct cdawg *graph, const struct query *query);

#endif
