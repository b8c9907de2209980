/* What the files of the CDAWG engine share. */
#ifndef ENGINE_CDAWG_PRIVATE_H
#define ENGINE_CDAWG_PRIVATE_H

#include <stdatomic.h>
#include <stddef.h>
#include <stdint.h>

#include "base/bits.h"
#include "base/budget.h"
#include "base/memory.h"
#include "engine/cdawg/cdawg.h"
#include "io/stream.h"
#include "word/context.h"

/* arrays.c: The arrays that graphs are made of. */

/* How many items ahead a loop asks for memory that it will reach at random. */
enum { PREFETCH_DISTANCE = 24 };

ALWAYS_INLINE uint32_t
index_ahead(uint32_t index, uint32_t count)
{
	return (uint32_t)min_u64((uint64_t)index + PREFETCH_DISTANCE, count - 1);
}

/* Like memory_zeroed, for an array that will be used all over: a large one gets huge pages. */
void *array_new(size_t count, size_t size);

/* The first member of a bit set from `index` on; at least `limit` if there is none below that. */
ALWAYS_INLINE uint32_t
next_in_set(const uint64_t *set, uint32_t index, uint32_t limit)
{
	for (; index < limit; index += 64 - index % 64)
		if (set[index / 64] >> index % 64)
			return index + trailing_zeros(set[index / 64] >> index % 64);
	return limit;
}

/* Numbers of up to 56 bits each, the first in the lowest bits.  A stream holds the same bytes. */
struct numbers {
	uint8_t *bytes;
	struct pages pages; /* hold the bytes of a large array that was read */
	uint64_t mask;
	unsigned width;
	uint64_t bits;    /* that have been appended */
	uint64_t pending; /* the bits of the last, unfinished byte */
};

/* Makes room to append `count` numbers. */
int numbers_init(struct numbers *numbers, uint64_t count, unsigned width);
void numbers_free(struct numbers *numbers);

/*
 * In place of appending, and safe beside other threads: `first` is a multiple of 8.  It spoils
 * `values`.
 */
void numbers_put(struct numbers *numbers, uint64_t first, uint64_t *values, size_t count);

int numbers_read(
    struct stream_reader *reader, struct numbers *numbers, uint64_t count, unsigned width);

ALWAYS_INLINE uint8_t *
numbers_byte(const struct numbers *numbers, uint64_t bit)
{
	return numbers->bytes + bit / 8;
}

/* The number after the last may be read too. */
ALWAYS_INLINE uint64_t
numbers_get(const struct numbers *numbers, uint64_t index)
{
	uint64_t bit = index * numbers->width;

	return load_le64(numbers_byte(numbers, bit)) >> bit % 8 & numbers->mask;
}

ALWAYS_INLINE void
numbers_prefetch(const struct numbers *numbers, uint64_t index)
{
	__builtin_prefetch(numbers_byte(numbers, index * numbers->width));
}

ALWAYS_INLINE void
numbers_append(struct numbers *numbers, uint64_t value)
{
	uint64_t bit = numbers->bits, word = numbers->pending | value << bit % 8;

	numbers->pending = word >> (bit % 8 + numbers->width) / 8 * 8;
	numbers->bits += numbers->width;
	store_le64(numbers_byte(numbers, bit), word);
}

/*
 * graph.c: The graph's parts.
 *
 * A node stands for a maximal substring, its longest string, and for those suffixes of it that end
 * at the same places; their number is the node's width.  The nodes are the root, the maximal
 * repeats, and a sink for each fragment that occurs once.  They are numbered by length, so every
 * edge goes up and every suffix link down; at one length the repeats come in the order of their
 * letters, then the sinks in the order of the text.
 *
 * Edges are kept at their targets.  The edges into a node, ordered from the one that brings its
 * longest strings, are the node's rule in the CDAWG grammar.  The first is the primary edge, so its
 * source is the node's parent in the longest-path tree; and each edge's fast link is the next one.
 */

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
	_Atomic uint32_t *shortcuts;
	uint32_t *jumps;       /* each node's far ancestor by suffix links */
	unsigned spellings;    /* that have done without the offsets */
	uint64_t *short_rules; /* what each node derives, after a 1 bit, if that fits; else 0 */
};

struct cdawg *graph_new(unsigned threads);

/* Sets letter_count and longest. */
void graph_measure_fragments(struct cdawg *graph);

/* Calls the function for each stored array, in the stream's order, with its size and width. */
typedef int array_function(void *context, struct numbers *array, uint64_t count, unsigned width);
int graph_each_array(struct cdawg *graph, array_function *function, void *context);

#define graph_damaged(graph, cause) fail_damaged((graph)->file ? (graph)->file : "graph", cause)

/* Work on a graph is cut into tasks of this many nodes or edges, whatever the threads. */
enum { TASK_SIZE = 1 << 14 };

struct range {
	uint32_t first, end;
};

static inline size_t
task_count(uint32_t count)
{
	return divide_up(count, TASK_SIZE);
}

static inline struct range
task_range(size_t task, uint32_t count)
{
	return (struct range){
	    (uint32_t)(task * TASK_SIZE), (uint32_t)min_u64((task + 1) * TASK_SIZE, count)};
}

/* The first node of at least this length, or node_count. */
uint32_t graph_first_of_length(const struct cdawg *graph, uint64_t length);

ALWAYS_INLINE struct step
graph_step(const struct cdawg *graph, const struct numbers *steps, uint32_t index)
{
	uint64_t packed = numbers_get(steps, index);

	return (struct step){(uint32_t)(packed >> graph->letter_bits),
	    (uint32_t)(packed & low_bits(graph->letter_bits))};
}

ALWAYS_INLINE uint64_t
node_length(const struct cdawg *graph, uint32_t node)
{
	return numbers_get(&graph->lengths, node);
}

ALWAYS_INLINE uint64_t
node_occurrences(const struct cdawg *graph, uint32_t node)
{
	return numbers_get(&graph->counts, node);
}

/* The node's shortest string is the letter, then the longest string of the link.  Root for root. */
ALWAYS_INLINE struct step
suffix_link(const struct cdawg *graph, uint32_t node)
{
	return graph_step(graph, &graph->suffix_links, node);
}

/* Not for the root. */
ALWAYS_INLINE uint64_t
node_width(const struct cdawg *graph, uint32_t node)
{
	return node_length(graph, node) - node_length(graph, suffix_link(graph, node).node);
}

ALWAYS_INLINE struct range
node_rule(const struct cdawg *graph, uint32_t node)
{
	return (struct range){(uint32_t)numbers_get(&graph->first_edges, node),
	    (uint32_t)numbers_get(&graph->first_edges, node + 1)};
}

ALWAYS_INLINE struct step
edge_source(const struct cdawg *graph, uint32_t edge)
{
	return graph_step(graph, &graph->rules, edge);
}

/* Not for the root. */
ALWAYS_INLINE struct step
tree_parent(const struct cdawg *graph, uint32_t node)
{
	return edge_source(graph, node_rule(graph, node).first);
}

/*
 * Read from the suffix link of an edge's source, the edge's label leads down the extended
 * longest-path tree.  This is the last edge of that path; its node is NO_NODE if there is none.
 */
ALWAYS_INLINE struct step
fast_link(const struct cdawg *graph, struct out_edge out)
{
	if (out.edge + 1 < node_rule(graph, out.target).end)
		return edge_source(graph, out.edge + 1);
	uint32_t link = suffix_link(graph, out.target).node;

	return link == ROOT ? (struct step){NO_NODE, 0} : tree_parent(graph, link);
}

/* Needs the offsets.  The source's longest string starts this far into the target's. */
ALWAYS_INLINE uint64_t
edge_offset(const struct cdawg *graph, uint32_t edge)
{
	return numbers_get(&graph->offsets, edge);
}

/* Needs the offsets. */
ALWAYS_INLINE uint64_t
label_length(const struct cdawg *graph, uint32_t source, struct out_edge out)
{
	return node_length(graph, out.target) - edge_offset(graph, out.edge) -
	    node_length(graph, source);
}

/* The text position of `length` letters from `offset` in a string that occurs at `start`. */
ALWAYS_INLINE uint64_t
position_within(const struct cdawg *graph, uint64_t start, uint64_t outer_length, uint64_t offset,
    uint64_t length)
{
	return start + (graph->subject.reversed ? outer_length - offset - length : offset);
}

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
