/*
 * Spells a node's string from the CDAWG grammar, in time linear in its length (Lemma 3).  A symbol
 * of the grammar is a node.  One whose rule is a single edge from the root is a letter.
 */
#include <stdlib.h>

#include "engine/cdawg/private.h"

int
graph_need_grammar(struct cdawg *graph)
{
	if (!graph->shortcuts)
		graph->shortcuts = array_new(graph->node_count, sizeof(*graph->shortcuts));
	return graph->shortcuts ? 0 : -1;
}

int
graph_need_jumps(struct cdawg *graph)
{
	if (graph->jumps)
		return 0;
	uint32_t *depths = array_new(graph->node_count, sizeof(*depths));
	uint32_t *jumps = depths ? array_new(graph->node_count, sizeof(*jumps)) : NULL;

	/* As in a skew binary number, two jumps of one size and a step make the next size. */
	for (uint32_t node = 1; jumps && node < graph->node_count; node++) {
		const uint32_t link = suffix_link(graph, node).node, far = jumps[link];

		depths[node] = depths[link] + 1;
		jumps[node] = depths[link] - depths[far] == depths[far] - depths[jumps[far]]
		    ? jumps[far]
		    : link;
	}
	free(depths);
	graph->jumps = jumps;
	return jumps ? 0 : -1;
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
			symbol = last;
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

int
graph_need_short_rules(struct cdawg *graph)
{
	if (graph->short_rules)
		return 0;
	uint64_t *words = graph->short_rules = array_new(graph->node_count, sizeof(*words));

	for (uint32_t node = 1; words && node < graph->node_count; node++) {
		const struct range rule = node_rule(graph, node);
		uint64_t word = 1;

		for (uint32_t edge = rule.first; word && edge < rule.end; edge++) {
			const struct step source = edge_source(graph, edge);
			const uint64_t part = source.node == ROOT
			    ? UINT64_C(1) << graph->letter_bits | source.letter
			    : words[source.node];

			__builtin_prefetch(
			    &words[edge_source(graph, index_ahead(edge, graph->edge_count)).node]);
			word = part && bit_width(word) + bit_width(part) <= 64
			    ? ((word - 1) << (bit_width(part) - 1)) + part
			    : 0;
		}
		if (!(words[node] = word))
			shortcut(graph, node);
	}
	return words ? 0 : -1;
}

/* The edge of a rule that derives letter `skip`, which becomes the letter within that edge. */
static uint32_t
edge_at(const struct cdawg *graph, struct range rule, uint64_t *skip)
{
	enum { STRIDE = 256 };
	uint32_t edge = rule.first;

	if (graph->offsets.bytes) {
		for (uint32_t count = rule.end - rule.first; count > 1; count -= count / 2)
			if (edge_offset(graph, edge + count / 2) <= *skip)
				edge += count / 2;
		*skip -= edge_offset(graph, edge);
		return edge;
	}
	for (uint32_t stride = STRIDE; stride > 0; stride /= STRIDE)
		for (uint64_t width; rule.end - edge > stride &&
		     (width = derive_offset(graph, edge, 0, edge + stride)) <= *skip;
		     edge += stride)
			*skip -= width;
	return edge;
}

/* Writes what a node derives, up to `end`.  Returns where it stopped, or NULL. */
ALWAYS_INLINE uint8_t *
derive(const struct cdawg *graph, struct derivation *derivation, uint32_t node, uint64_t skip,
    uint8_t *out, const uint8_t *end, unsigned bits)
{
	struct range rest = {0, 0};
	struct step source = {node, 0};

	for (size_t depth = 0;; source = edge_source(graph, rest.first++)) {
		const uint64_t word = source.node == ROOT ? 1U << graph->letter_bits | source.letter
		    : graph->short_rules && !skip         ? graph->short_rules[source.node]
							  : 0;

		if (word) {
			for (unsigned left = bit_width(word) - 1; left > 0 && out < end;
			     out += codes_size(bits, 1))
				code_set(out, bits, 0,
				    (unsigned)(word >> (left -= graph->letter_bits) &
					low_bits(graph->letter_bits)));
			if (out == end || (rest.first == rest.end && depth == 0))
				return out;
			if (rest.first == rest.end)
				rest = derivation->rests[--depth];
		} else {
			if (RESERVE(derivation->rests, derivation->capacity, depth + 1))
				return NULL;
			derivation->rests[depth] = rest;
			depth += rest.first < rest.end;
			rest = node_rule(graph, shortcut(graph, source.node));
			if (skip)
				rest.first = edge_at(graph, rest, &skip);
		}
		if (rest.end - rest.first <= PREFETCH_DISTANCE)
			continue;
		const uint32_t ahead = edge_source(graph, rest.first + PREFETCH_DISTANCE).node;

		__builtin_prefetch(graph->short_rules ? (const void *)&graph->short_rules[ahead]
						      : (const void *)&graph->shortcuts[ahead]);
	}
}

/*
 * The last node on a node's chain of suffix links that has at least `length` letters, which is not
 * 0.
 */
static uint32_t
suffix_of_length(const struct cdawg *graph, uint32_t node, uint64_t length)
{
	for (uint32_t link; node_length(graph, link = suffix_link(graph, node).node) >= length;)
		node = graph->jumps && node_length(graph, graph->jumps[node]) >= length
		    ? graph->jumps[node]
		    : link;
	return node;
}

/* A node derives the letters by which it is longer than its suffix link. */
int
grammar_spell(const struct cdawg *graph, struct derivation *derivation, uint32_t node,
    uint64_t skip, uint64_t count, uint8_t *codes)
{
	const uint8_t *end = codes + codes_size(graph->letter_bits, count);
	const uint64_t rest = node_length(graph, node) - skip;

	if (skip > node_length(graph, node) || count > rest)
		return graph_damaged(graph, "a node's edges do not add up to its length");
	if (skip && count)
		skip = node_length(graph, node = suffix_of_length(graph, node, rest)) - rest;
	for (; codes < end; node = suffix_link(graph, node).node, skip = 0) {
		if (node == ROOT)
			return graph_damaged(graph, "a node's edges do not add up to its length");
		codes = bits_are_wide(graph->letter_bits)
		    ? derive(graph, derivation, node, skip, codes, end, WIDE_BITS)
		    : derive(graph, derivation, node, skip, codes, end, NARROW_BITS);
		if (!codes)
			return -1;
	}
	return 0;
}
