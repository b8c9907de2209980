/*
 * Patterns in a graph.  The edges that leave each node take long to list, so the first few patterns
 * do without.  A path goes up in the nodes' numbers, and so in the edges', and one pass over the
 * rules finds all that lie on it.
 */
#include <stdlib.h>
#include <string.h>

#include "engine/cdawg/private.h"

struct cdawg_search {
	struct cdawg *graph;
	bool locating, linked;
	unsigned patterns; /* so far */

	/* The strings of node v end the ends[v] fragments before ending[last_end[v]]. */
	uint32_t *ends, *last_end, *ending;
};

/* The end of a path from the root, and the letters along it. */
struct locus {
	uint32_t node;
	uint64_t depth;
};

struct finds {
	size_t length; /* of the pattern */
	uint64_t expected;
	struct locus *loci;
	size_t locus_count, locus_capacity;
	uint64_t *positions;
	size_t count;
};

/* Lists the fragments so that those in one subtree of the suffix links lie together. */
static int
order_fragments(struct cdawg_search *search)
{
	const struct cdawg *graph = search->graph;
	uint32_t *next;

	if (!(search->ends = derive_fragment_ends(graph)) ||
	    !(search->last_end = next = memory_zeroed(graph->node_count, sizeof(*next))) ||
	    !(search->ending = memory_alloc(graph->fragment_count, sizeof(*search->ending))))
		return -1;
	for (uint32_t node = 1; node < graph->node_count; node++)
		if (search->ends[node]) {
			next[node] = next[suffix_link(graph, node).node];
			next[suffix_link(graph, node).node] += search->ends[node];
		}
	for (uint32_t i = 0; i < graph->fragment_count; i++)
		search->ending[next[graph->fragments[i].node]++] = i;
	return 0;
}

struct cdawg_search *
cdawg_search_new(struct cdawg *graph, bool locating)
{
	struct cdawg_search *search = memory_zeroed(1, sizeof(*search));

	if (!search)
		return NULL;
	*search = (struct cdawg_search){graph, .locating = locating};
	if (graph_need_grammar(graph) || (locating && order_fragments(search))) {
		cdawg_search_free(search);
		return NULL;
	}
	return search;
}

void
cdawg_search_free(struct cdawg_search *search)
{
	if (!search)
		return;
	free(search->ends);
	free(search->last_end);
	free(search->ending);
	free(search);
}

/* The first edge from `edge` on that is this step, or the number of edges. */
static uint32_t
next_step(const struct cdawg *graph, uint32_t edge, uint64_t step)
{
	const struct numbers rules = graph->rules;

	while (edge < graph->edge_count && numbers_get(&rules, edge) != step)
		edge++;
	return edge;
}

/* The node whose rule holds an edge. */
static uint32_t
target_of(const struct cdawg *graph, uint32_t edge)
{
	uint32_t node = ROOT;

	for (uint32_t count = graph->node_count; count > 1; count -= count / 2)
		node += node_rule(graph, node + count / 2).first <= edge ? count / 2 : 0;
	return node;
}

/* Moves a locus along an edge whose offset is known. */
static int
follow_edge(const struct cdawg *graph, struct locus *locus, uint32_t target, uint64_t offset)
{
	const uint64_t before = offset + node_length(graph, locus->node);

	if (before >= node_length(graph, target))
		return graph_damaged(graph, "a node's edges do not add up to its length");
	*locus = (struct locus){target, locus->depth + node_length(graph, target) - before};
	return 0;
}

/* Returns 1, 0 if no edge has the letter, or -1. */
static int
descend(const struct cdawg_search *search, struct locus *locus, uint32_t letter)
{
	const struct cdawg *graph = search->graph;

	if (search->linked) {
		const struct out_edge *out = find_child(&graph->children, locus->node, letter);

		return !out                                                                 ? 0
		    : follow_edge(graph, locus, out->target, edge_offset(graph, out->edge)) ? -1
											    : 1;
	}
	const uint32_t edge = next_step(graph, node_rule(graph, locus->node).end,
	    pack_step(graph, (struct step){locus->node, letter}));

	if (edge == graph->edge_count)
		return 0;
	const uint32_t target = target_of(graph, edge);

	return follow_edge(graph, locus, target,
		   derive_offset(graph, node_rule(graph, target).first, 0, edge))
	    ? -1
	    : 1;
}

/*
 * Descends by the edges' first letters alone, then spells the path to see whether it was right.
 * Returns 1 if the pattern occurs, 0, or -1.
 */
static int
find_locus(struct cdawg_search *search, const uint8_t *pattern, size_t length, struct locus *locus)
{
	struct cdawg *graph = search->graph;
	const unsigned bits = graph->letter_bits;
	int found = 1;

	if (!search->linked && (graph->children.first || ++search->patterns > FEW_SEARCHES)) {
		if (graph_need_paths(graph, search->locating))
			return -1;
		search->linked = true;
	}
	for (*locus = (struct locus){ROOT, 0}; found > 0 && locus->depth < length;)
		found = descend(search, locus,
		    code_get(pattern, bits, position_within(graph, 0, length, locus->depth, 1)));
	if (found <= 0)
		return found;
	struct derivation derivation = {0};
	uint8_t *spelled = memory_alloc(length, codes_size(bits, 1));

	found = -1;
	if (spelled &&
	    !grammar_spell(graph, &derivation, locus->node,
		node_length(graph, locus->node) - locus->depth, length, spelled)) {
		if (graph->subject.reversed)
			reverse_codes(spelled, bits, length);
		found = memcmp(spelled, pattern, codes_size(bits, length)) == 0;
	}
	free(derivation.rests);
	free(spelled);
	return found;
}

int
cdawg_count(struct cdawg_search *search, const uint8_t *pattern, size_t length, uint64_t *count)
{
	struct locus locus;
	int found = find_locus(search, pattern, length, &locus);

	*count = found > 0 ? node_occurrences(search->graph, locus.node) : 0;
	return found < 0 ? -1 : 0;
}

/* Each path from the pattern's locus to the end of a fragment is an occurrence. */
static int
add_locus(const struct cdawg_search *search, struct locus locus, struct finds *finds)
{
	const struct cdawg *graph = search->graph;
	const uint32_t end = search->last_end[locus.node];

	if (search->ends[locus.node] > finds->expected - finds->count ||
	    finds->locus_count >= 2 * finds->expected ||
	    locus.depth > node_length(graph, locus.node))
		return graph_damaged(graph, "a count is wrong");
	for (uint32_t i = end - search->ends[locus.node]; i < end; i++) {
		const struct fragment *fragment = &graph->fragments[search->ending[i]];

		finds->positions[finds->count++] = position_within(graph, fragment->start,
		    fragment->length, fragment->length - locus.depth, finds->length);
	}
	if (RESERVE(finds->loci, finds->locus_capacity, finds->locus_count + 1))
		return -1;
	finds->loci[finds->locus_count++] = locus;
	return 0;
}

static int
collect_by_children(const struct cdawg_search *search, struct finds *finds)
{
	const struct cdawg *graph = search->graph;

	while (finds->locus_count > 0) {
		const struct locus from = finds->loci[--finds->locus_count];
		const struct range own = children_of(&graph->children, from.node);

		for (uint32_t i = own.first; i < own.end; i++) {
			const struct out_edge out = graph->children.edges[i];
			struct locus locus = from;

			if (follow_edge(graph, &locus, out.target, edge_offset(graph, out.edge)) ||
			    add_locus(search, locus, finds))
				return -1;
		}
	}
	return 0;
}

/* Moves every locus at a source along one of its edges.  The loci ascend by node. */
static int
pass_loci_on(const struct cdawg_search *search, struct finds *finds, uint32_t source,
    uint32_t target, uint64_t offset)
{
	size_t last = 0;

	for (size_t count = finds->locus_count; count > 1; count -= count / 2)
		last += finds->loci[last + count / 2].node <= source ? count / 2 : 0;
	for (size_t i = last + 1; i-- > 0 && finds->loci[i].node == source;) {
		struct locus locus = finds->loci[i];

		if (follow_edge(search->graph, &locus, target, offset) ||
		    add_locus(search, locus, finds))
			return -1;
	}
	return 0;
}

static int
collect_by_rules(const struct cdawg_search *search, struct finds *finds)
{
	const struct cdawg *graph = search->graph;
	uint64_t *reached = memory_zeroed(divide_up(graph->node_count, 64), sizeof(*reached)),
		 offset = 0;
	uint32_t target = finds->loci[0].node, known = 0;
	int result = reached ? 0 : -1;

	if (reached)
		bit_set(reached, target);
	for (uint32_t edge = node_rule(graph, target).end;
	     !result && finds->count < finds->expected && edge < graph->edge_count; edge++) {
		const uint32_t source = edge_source(graph, edge).node;

		if (!bit_get(reached, source))
			continue;
		if (edge >= node_rule(graph, target).end) {
			bit_set(reached, target = target_of(graph, edge));
			known = node_rule(graph, target).first;
			offset = 0;
		}
		offset = derive_offset(graph, known, offset, edge);
		known = edge;
		result = pass_loci_on(search, finds, source, target, offset);
	}
	free(reached);
	return result;
}

int
cdawg_locate(struct cdawg_search *search, const uint8_t *pattern, size_t length,
    uint64_t **positions, size_t *count)
{
	struct finds finds = {.length = length};
	struct locus locus;
	int found = find_locus(search, pattern, length, &locus);

	if (found > 0) {
		finds.expected = min_u64(
		    node_occurrences(search->graph, locus.node), search->graph->letter_count);
		if (!(finds.positions = memory_alloc(finds.expected, sizeof(*finds.positions))) ||
		    add_locus(search, locus, &finds) ||
		    (search->linked ? collect_by_children : collect_by_rules)(search, &finds))
			found = -1;
		else if (finds.count < finds.expected)
			found = graph_damaged(search->graph, "a count is wrong");
	}
	free(finds.loci);
	*positions = finds.positions;
	*count = finds.count;
	return found < 0 ? -1 : 0;
}
