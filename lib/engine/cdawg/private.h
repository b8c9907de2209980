/*
 * What the files of the CDAWG engine share.  Each graph_need_ function derives a table of the
 * graph, unless that has been done, and returns 0 or -1.
 */
#ifndef ENGINE_CDAWG_PRIVATE_H
#define ENGINE_CDAWG_PRIVATE_H

#include "base/budget.h"
#include "engine/cdawg/graph.h"
#include "word/context.h"

/* children.c */

/*
 * Fills `children` with the `chosen` edges, or all for NULL. Returns 0 or -1; free it either way.
 */
int children_build(struct children *children, const struct cdawg *graph, const uint64_t *chosen);

/* Frees `children`, and leaves it all zero. */
void children_free(struct children *children);

/* Fills graph->children. */
int graph_need_children(struct cdawg *graph);

enum { WARM_NODES = 64 };

/*
 * Prefetches what lies at the suffix links and fast links of WARM_NODES nodes from `first`, also in
 * `table`, which is NULL or has 8 bytes for each node.
 */
void children_warm(
    const struct children *children, const struct cdawg *graph, uint32_t first, const void *table);

/* Returns the indexes in `children` of the edges that leave `node`. */
ALWAYS_INLINE struct range
children_of(const struct children *children, uint32_t node)
{
	return (struct range){children->first[node], children->first[node + 1]};
}

/* Returns the first letter of the edge at `index`. */
ALWAYS_INLINE uint32_t
child_letter(const struct children *children, uint32_t index)
{
	return code_get(children->letters, children->bits, index);
}

/* Returns the edge that leaves `node` with `letter`, or NULL. */
ALWAYS_INLINE const struct out_edge *
find_child(const struct children *children, uint32_t node, uint32_t letter)
{
	struct range range = children_of(children, node);
	uint32_t at = range.first;

	for (uint32_t count = range.end - range.first; count > 1; count -= count / 2)
		at += child_letter(children, at + count / 2) <= letter ? count / 2 : 0;
	return at < range.end && child_letter(children, at) == letter ? &children->edges[at] : NULL;
}

/* derive.c */

/* Returns, by node, how many fragments end with it; or NULL. The caller frees all such tables. */
uint32_t *derive_fragment_ends(const struct cdawg *graph);

/* Returns, by node, how many fragments start with its longest string; or NULL. */
uint32_t *derive_fragment_starts(const struct cdawg *graph);

/* Returns, by node, its occurrences, and for the root the letters; or NULL. */
uint64_t *derive_counts(const struct cdawg *graph);

/* Returns, by node, its label for `query`; or NULL. See cdawg_emit for `text_starts`. */
uint64_t *derive_labels(
    const struct cdawg *graph, const uint64_t *text_starts, const struct query *query);

/* Returns, by node, a position of its longest string; or NULL. Needs graph_need_offsets. */
uint64_t *derive_positions(const struct cdawg *graph);

/* Sets `count` to the number of edges of the reversed text's graph.  Returns 0 or -1. */
int derive_left_extensions(const struct cdawg *graph, uint64_t *count);

/* Fills graph->offsets, and checks that each rule is as wide as its node. */
int graph_need_offsets(struct cdawg *graph);

/* Returns the offset of `edge`, given the `offset` of an `earlier` edge of its rule. */
uint64_t derive_offset(const struct cdawg *graph, uint32_t earlier, uint64_t offset, uint32_t edge);

/* verify.c */

/* Checks that every number of `graph` is in range and every walk ends.  Returns 0 or -1. */
int verify_ranges(const struct cdawg *graph);

/* Fills the children and the offsets side by side; with `check_counts` it checks those too. */
int graph_need_paths(struct cdawg *graph, bool check_counts);

/* grammar.c */

/* One thread's work space.  It starts all zero; release `rests` with free(). */
struct derivation {
	_Alignas(CACHE_LINE) struct range *rests; /* of the rules that have been begun */
	size_t capacity;
};

/* Allocates graph->shortcuts, which grammar_spell fills as it skips chains of one-edge rules. */
int graph_need_grammar(struct cdawg *graph);

/* Fills graph->short_rules, which speeds much spelling.  Needs graph_need_grammar. */
int graph_need_short_rules(struct cdawg *graph);

/* Fills graph->jumps.  With them and the offsets, grammar_spell skips in logarithmic time. */
int graph_need_jumps(struct cdawg *graph);

/*
 * Writes to `codes` `count` letters of the longest string of `node`, as the graph reads it, from
 * letter `skip`.  Safe on any thread.  Returns 0 or -1.
 */
int grammar_spell(const struct cdawg *graph, struct derivation *derivation, uint32_t node,
    uint64_t skip, uint64_t count, uint8_t *codes);

/* subgraph.c */

/* Cores are few if they are at most one in this many of the graph's nodes. */
enum { NARROW_DIVISOR = 8 };

/* Returns the cores of `query`: the nodes u for which a word aub is within its length bounds. */
struct range select_cores(const struct cdawg *graph, const struct query *query);

/* Returns whether `cores` are few, so that a subgraph costs less than listing all the edges. */
bool cores_are_few(const struct cdawg *graph, struct range cores);

/*
 * The part of a graph that the words of some cores need: all edges that leave a core or a node
 * whose suffix link is a core, and each edge whose path to its fast link may pass a core.
 */
struct subgraph {
	uint64_t *nodes;          /* a bit for each node that must be visited */
	struct children children; /* the edges that are needed */
};

/* Fills `subgraph` for `cores`.  Returns 0 or -1, and needs subgraph_free either way. */
int subgraph_select(struct subgraph *subgraph, const struct cdawg *graph, struct range cores);

/* Frees what `subgraph` holds. */
void subgraph_free(struct subgraph *subgraph);

/* speller.c */

/*
 * Returns `out` packed as the handle of a branch.  For a branch ub, `out` is the edge that leaves u
 * by b.  For a branch au that ends inside an edge, `out` is that edge.  If au is instead a node's
 * shortest string, `out` has that node as its target and NO_NODE as its edge.  A context's handle
 * is the node of u.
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

/* Readies an all-zero `speller` for the words of `cores`.  Returns 0 or -1; free it either way. */
int graph_speller_init(struct graph_speller *speller, struct cdawg *graph, struct range cores,
    const struct report *report);

/* Frees what `speller` holds. */
void graph_speller_free(struct graph_speller *speller);

/* Returns the bytes that a speller for `query` and the tables behind it need. */
uint64_t graph_speller_memory(const struct cdawg *graph, const struct query *query);

#endif
