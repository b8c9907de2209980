/*
 * Builds a graph by merging the equal subtrees of the suffix tree.  A tree node that is no maximal
 * repeat belongs with the one node that links to it; so the suffix links from a maximal repeat, or
 * from a whole fragment, pass the edges of its rule in their order.
 */
#include "engine/cdawg/private.h"

#include <stdlib.h>

/* What an ordinary genome takes at the peak, for a verdict before the work is done. */
enum { USUAL_BYTES_A_LETTER = 28 };

struct compactor {
	struct suffix_tree tree;
	struct cdawg *graph;
	uint32_t *fragment_places; /* in the tree's symbols */

	/* For each of the graph's nodes: a tree node, or the tree's node count plus a fragment. */
	uint32_t *order;
	uint32_t node_count;
};

/* The tree node that a fragment is, or NO_NODE if it occurs once. */
static uint32_t
fragment_repeat(const struct compactor *compactor, size_t fragment)
{
	uint32_t parent = compactor->tree.leaf_parents[compactor->fragment_places[fragment]];

	return compactor->tree.nodes[parent].length == compactor->graph->fragments[fragment].length
	    ? parent
	    : NO_NODE;
}

static int
place_fragments(struct compactor *compactor)
{
	const struct cdawg *graph = compactor->graph;
	uint32_t place = 1;

	if (!(compactor->fragment_places = array_new(graph->fragment_count, sizeof(uint32_t))))
		return -1;
	compactor->node_count = compactor->tree.repeat_count;
	for (size_t i = 0; i < graph->fragment_count; i++) {
		compactor->fragment_places[i] = place;
		place += (uint32_t)graph->fragments[i].length + 1;
		compactor->node_count += fragment_repeat(compactor, i) == NO_NODE;
	}
	return 0;
}

/* Gives each node next[its length], and moves that on. */
static void
deal_numbers(struct compactor *compactor, uint32_t *next)
{
	const struct suffix_tree *tree = &compactor->tree;
	struct fragment *fragments = compactor->graph->fragments;

	for (uint32_t i = 0; i < tree->node_count; i++) {
		struct tree_node *node = &tree->nodes[i];

		if (node->number != NO_NODE) {
			node->number = next[node->length]++;
			compactor->order[node->number] = i;
		}
	}
	for (uint32_t i = 0; i < compactor->graph->fragment_count; i++) {
		uint32_t repeat = fragment_repeat(compactor, i);

		if (repeat == NO_NODE) {
			fragments[i].node = next[fragments[i].length]++;
			compactor->order[fragments[i].node] = tree->node_count + i;
		} else {
			fragments[i].node = tree->nodes[repeat].number;
		}
	}
}

static int
number_nodes(struct compactor *compactor)
{
	const struct suffix_tree *tree = &compactor->tree;
	const struct cdawg *graph = compactor->graph;
	uint32_t *next = array_new(graph->longest + 2, sizeof(*next));

	if (!next ||
	    !(compactor->order =
		    array_new(compactor->node_count + 2 * PREFETCH_DISTANCE, sizeof(*next)))) {
		free(next);
		return -1;
	}
	for (uint32_t i = 0; i < tree->node_count; i++)
		next[tree->nodes[i].length + 1] += tree->nodes[i].number != NO_NODE;
	for (size_t i = 0; i < graph->fragment_count; i++)
		next[graph->fragments[i].length + 1] += fragment_repeat(compactor, i) == NO_NODE;
	for (uint64_t length = 0; length < graph->longest; length++)
		next[length + 1] += next[length];
	deal_numbers(compactor, next);
	free(next);
	return 0;
}

static void
add_repeat(struct compactor *compactor, const struct tree_node *repeat)
{
	const struct tree_node *nodes = compactor->tree.nodes, *node = repeat;

	for (;;) {
		const struct tree_node *link = &nodes[node->suffix_link];

		if (node->parent != NO_NODE)
			graph_add_edge(compactor->graph,
			    (struct step){nodes[node->parent].number, node->edge_letter});
		if (link->number != NO_NODE) {
			graph_add_node(compactor->graph, repeat->length,
			    (struct step){link->number, node->first_letter});
			return;
		}
		node = link;
	}
}

/* A sink holds the fragment's suffixes down to the first that repeats. */
static void
add_sink(struct compactor *compactor, uint32_t fragment)
{
	const struct suffix_tree *tree = &compactor->tree;

	for (uint32_t place = compactor->fragment_places[fragment];; place++) {
		uint32_t ahead = tree->leaf_parents[place + PREFETCH_DISTANCE];

		__builtin_prefetch(&tree->nodes[ahead == NO_NODE ? 0 : ahead]);
		if (tree->leaf_parents[place] == NO_NODE)
			continue;
		const struct tree_node *parent = &tree->nodes[tree->leaf_parents[place]];
		uint8_t symbol = tree->symbols[place + parent->length];

		if (!symbol) {
			graph_add_node(compactor->graph,
			    compactor->graph->fragments[fragment].length,
			    (struct step){parent->number, tree->codes[tree->symbols[place - 1]]});
			return;
		}
		graph_add_edge(
		    compactor->graph, (struct step){parent->number, tree->codes[symbol]});
	}
}

static void
add_nodes(struct compactor *compactor)
{
	const struct tree_node *nodes = compactor->tree.nodes;
	uint32_t count = compactor->tree.node_count;

	for (uint32_t i = 1; i < compactor->node_count; i++) {
		uint32_t far = compactor->order[i + 2 * PREFETCH_DISTANCE - 1];
		uint32_t near = compactor->order[i + PREFETCH_DISTANCE];

		if (far < count && near < count) {
			__builtin_prefetch(&nodes[far]);
			__builtin_prefetch(&nodes[nodes[near].suffix_link]);
			__builtin_prefetch(&nodes[min_u64(nodes[near].parent, count - 1)]);
		}
		if (compactor->order[i] < count)
			add_repeat(compactor, &nodes[compactor->order[i]]);
		else
			add_sink(compactor, compactor->order[i] - count);
	}
}

static int
merge_subtrees(struct compactor *compactor, struct budget *budget)
{
	const struct suffix_tree *tree = &compactor->tree;
	struct cdawg *graph = compactor->graph;

	if (place_fragments(compactor))
		return -1;
	if (budget_check(budget,
		tree->size * (1 + sizeof(uint32_t)) + tree->node_count * sizeof(*tree->nodes) +
		    (compactor->node_count + graph->fragment_count) * sizeof(uint32_t) +
		    max_u64(graph->longest * sizeof(uint32_t),
			graph_bytes(graph, compactor->node_count, tree->edge_count)),
		1))
		return TOO_LARGE;
	if (number_nodes(compactor) ||
	    graph_begin(graph, compactor->node_count, (uint32_t)tree->edge_count))
		return -1;
	add_nodes(compactor);
	return 0;
}

int
build_sorted(struct cdawg *graph, const struct text *text, struct budget *budget)
{
	struct compactor compactor = {.graph = graph};
	uint64_t size = graph->letter_count + graph->fragment_count;

	/* A tree has under two edges a symbol. */
	if (size >= GRAPH_SIZE_MAX / 2)
		return UNSUITED;
	if (budget_check(budget, USUAL_BYTES_A_LETTER * size, 1))
		return TOO_LARGE;
	int result = suffix_tree_build(&compactor.tree, graph, text, budget);

	if (!result)
		result = merge_subtrees(&compactor, budget);
	suffix_tree_free(&compactor.tree);
	free(compactor.fragment_places);
	free(compactor.order);
	return result;
}
