#include "engine/cdawg/private.h"

/* A symbol of the grammar is a node, or this plus a letter. */
#define FIRST_LETTER GRAPH_SIZE_MAX

int
graph_need_grammar(struct cdawg *graph)
{
	if (!graph->shortcuts)
		graph->shortcuts = memory_zeroed(graph->node_count, sizeof(*graph->shortcuts));
	return graph->shortcuts ? 0 : -1;
}

ALWAYS_INLINE uint32_t
known_shortcut(const struct cdawg *graph, uint32_t node)
{
	return atomic_load_explicit(&graph->shortcuts[node], memory_order_relaxed);
}

/* Found when first needed, so that a few words cost no pass over the graph. */
static uint32_t
find_shortcut(const struct cdawg *graph, uint32_t node)
{
	uint32_t last = node, symbol;

	while (!(symbol = known_shortcut(graph, last))) {
		struct range rule = node_rule(graph, last);
		struct step source = edge_source(graph, rule.first);

		if (rule.end - rule.first > 1 || source.node == ROOT) {
			symbol = rule.end - rule.first > 1 ? last : FIRST_LETTER + source.letter;
			break;
		}
		last = source.node;
	}
	for (;; node = tree_parent(graph, node).node) {
		atomic_store_explicit(&graph->shortcuts[node], symbol, memory_order_relaxed);
		if (node == last)
			return symbol;
	}
}

/* The end of the node's chain of unary rules: a letter, or a node with a longer rule. */
ALWAYS_INLINE uint32_t
shortcut(const struct cdawg *graph, uint32_t node)
{
	uint32_t symbol = known_shortcut(graph, node);

	return symbol ? symbol : find_shortcut(graph, node);
}

void
grammar_find_shortcuts(struct cdawg *graph)
{
	for (; graph->shortcuts_found < graph->node_count - 1; graph->shortcuts_found++)
		shortcut(graph, graph->shortcuts_found + 1);
}

/* The edge of a rule that derives letter `skip`, which becomes the letter within that edge. */
static uint32_t
edge_at(const struct cdawg *graph, struct range rule, uint64_t *skip)
{
	uint32_t edge = rule.first;

	for (uint32_t count = rule.end - rule.first; count > 1; count -= count / 2)
		if (edge_offset(graph, edge + count / 2) <= *skip)
			edge += count / 2;
	*skip -= edge_offset(graph, edge);
	return edge;
}

/* Writes what a symbol derives, up to `end`.  Returns where it stopped, or NULL. */
static uint8_t *
derive(const struct cdawg *graph, struct derivation *derivation, uint32_t symbol, uint64_t skip,
    uint8_t *out, const uint8_t *end)
{
	struct range rest = {0, 0};

	for (size_t depth = 0;;) {
		if (symbol >= FIRST_LETTER) {
			*out++ = (uint8_t)(symbol - FIRST_LETTER);
			if (out == end || (rest.first == rest.end && depth == 0))
				return out;
			if (rest.first == rest.end)
				rest = derivation->rests[--depth];
		} else {
			if (RESERVE(derivation->rests, derivation->capacity, depth + 1))
				return NULL;
			derivation->rests[depth] = rest;
			depth += rest.first < rest.end;
			rest = node_rule(graph, symbol);
			if (skip)
				rest.first = edge_at(graph, rest, &skip);
		}
		if (rest.end - rest.first > PREFETCH_DISTANCE)
			__builtin_prefetch(
			    &graph->shortcuts[edge_source(graph, rest.first + PREFETCH_DISTANCE)
						  .node]);
		struct step source = edge_source(graph, rest.first++);

		symbol = source.node == ROOT ? FIRST_LETTER + source.letter
					     : shortcut(graph, source.node);
	}
}

/* A node derives the letters by which it is longer than its suffix link. */
int
grammar_spell(const struct cdawg *graph, struct derivation *derivation, uint32_t node,
    uint64_t skip, uint64_t count, uint8_t *codes)
{
	const uint8_t *end = codes + count;

	for (; codes < end; node = suffix_link(graph, node).node) {
		if (node == ROOT)
			return graph_damaged(graph, "a node's edges do not add up to its length");
		if (skip && skip >= node_width(graph, node)) {
			skip -= node_width(graph, node);
			continue;
		}
		uint32_t symbol = shortcut(graph, node);

		if (symbol >= FIRST_LETTER)
			*codes++ = (uint8_t)(symbol - FIRST_LETTER);
		else if (!(codes = derive(graph, derivation, symbol, skip, codes, end)))
			return -1;
		skip = 0;
	}
	return 0;
}
