#include "engine/cdawg/private.h"

#include <stdlib.h>

struct cdawg_search {
	const struct cdawg *graph;

	/* The strings of node v end the ends[v] fragments before ending[last_end[v]]. */
	uint32_t *ends, *last_end, *ending;
};

/* The end of a path from the root, and the letters along it. */
struct locus {
	uint32_t node;
	uint64_t depth;
};

struct finds {
	struct locus *pending;
	size_t pending_count, pending_capacity;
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
	search->graph = graph;
	if (graph_need_paths(graph, locating) || graph_need_grammar(graph) ||
	    (locating && order_fragments(search))) {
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

/*
 * Descends by the edges' first letters alone, then spells the path to see whether it was right.
 * Returns 1 if the pattern occurs, 0, or -1.
 */
static int
find_locus(const struct cdawg *graph, const uint8_t *pattern, size_t length, struct locus *locus)
{
	bool reversed = graph->subject.reversed;

	for (*locus = (struct locus){ROOT, 0}; locus->depth < length;) {
		const struct out_edge *out = find_child(&graph->children, locus->node,
		    pattern[position_within(graph, 0, length, locus->depth, 1)]);

		if (!out)
			return 0;
		locus->depth += label_length(graph, locus->node, *out);
		locus->node = out->target;
	}
	struct derivation derivation = {0};
	uint8_t *spelled = memory_alloc(length, 1);
	int result = -1;

	if (spelled &&
	    !grammar_spell(graph, &derivation, locus->node,
		node_length(graph, locus->node) - locus->depth, length, spelled)) {
		if (reversed)
			reverse_codes(spelled, length);
		result = memcmp(spelled, pattern, length) == 0;
	}
	free(derivation.rests);
	free(spelled);
	return result;
}

int
cdawg_count(
    const struct cdawg_search *search, const uint8_t *pattern, size_t length, uint64_t *count)
{
	struct locus locus;
	int found = find_locus(search->graph, pattern, length, &locus);

	*count = found > 0 ? node_occurrences(search->graph, locus.node) : 0;
	return found < 0 ? -1 : 0;
}

/* Each path from the locus to the end of a fragment is an occurrence. */
static int
collect(const struct cdawg_search *search, struct locus locus, size_t length, struct finds *finds)
{
	const struct cdawg *graph = search->graph;

	for (;; locus = finds->pending[--finds->pending_count]) {
		struct range own = children_of(&graph->children, locus.node);
		uint32_t end = search->last_end[locus.node];

		for (uint32_t i = end - search->ends[locus.node]; i < end; i++) {
			const struct fragment *fragment = &graph->fragments[search->ending[i]];

			finds->positions[finds->count++] = position_within(graph, fragment->start,
			    fragment->length, fragment->length - locus.depth, length);
		}
		if (RESERVE(finds->pending, finds->pending_capacity,
			finds->pending_count + ALPHABET_MAX))
			return -1;
		for (uint32_t i = own.first; i < own.end; i++) {
			struct out_edge out = graph->children.edges[i];

			finds->pending[finds->pending_count++] = (struct locus){
			    out.target, locus.depth + label_length(graph, locus.node, out)};
		}
		if (finds->pending_count == 0)
			return 0;
	}
}

int
cdawg_locate(const struct cdawg_search *search, const uint8_t *pattern, size_t length,
    uint64_t **positions, size_t *count)
{
	struct finds finds = {0};
	struct locus locus;
	int found = find_locus(search->graph, pattern, length, &locus);

	if (found > 0 &&
	    (!(finds.positions = memory_alloc(
		   node_occurrences(search->graph, locus.node), sizeof(*finds.positions))) ||
		collect(search, locus, length, &finds)))
		found = -1;
	free(finds.pending);
	*positions = finds.positions;
	*count = finds.count;
	return found < 0 ? -1 : 0;
}
