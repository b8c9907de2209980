/* Turns the rules round, to list the edges that leave each node. */
#include "algo/number_sort.h"
#include "engine/cdawg/private.h"

#include <stdlib.h>

#include "base/tasks.h"

struct sorting {
	const struct children *children;
	const struct cdawg *graph;
};

/* The first chosen edge from this one on, or a number beyond the edges. */
ALWAYS_INLINE uint32_t
next_chosen(const struct cdawg *graph, const uint64_t *chosen, uint32_t edge)
{
	return chosen ? next_in_set(chosen, edge, graph->edge_count) : edge;
}

/* The source of a later edge, to fetch its memory in good time. */
ALWAYS_INLINE uint32_t
source_ahead(const struct cdawg *graph, uint32_t edge, uint32_t distance)
{
	return edge_source(graph, (uint32_t)min_u64(edge + distance, graph->edge_count - 1)).node;
}

/* Leaves each node's place in the entry after its own, which `deal` then moves to its end. */
ALWAYS_INLINE uint32_t
count_degrees(uint32_t *first, const struct cdawg *graph, const uint64_t *chosen)
{
	for (uint32_t edge = 0; (edge = next_chosen(graph, chosen, edge)) < graph->edge_count;
	     edge++) {
		if (!chosen)
			__builtin_prefetch(&first[source_ahead(graph, edge, PREFETCH_DISTANCE)], 1);
		first[edge_source(graph, edge).node + 1]++;
	}
	uint32_t total = 0;

	for (uint32_t node = 0; node < graph->node_count; node++) {
		uint32_t degree = first[node + 1];

		first[node + 1] = total;
		total += degree;
	}
	return total;
}

ALWAYS_INLINE void
deal(struct children *children, const struct cdawg *graph, const uint64_t *chosen)
{
	uint32_t *next = children->first + 1, target = ROOT, rule_end = 0;

	for (uint32_t edge = 0; (edge = next_chosen(graph, chosen, edge)) < graph->edge_count;
	     edge++) {
		struct step source = edge_source(graph, edge);
		uint32_t place = next[source.node]++;

		if (!chosen) {
			uint32_t soon = next[source_ahead(graph, edge, PREFETCH_DISTANCE)];

			__builtin_prefetch(
			    &next[source_ahead(graph, edge, 2 * PREFETCH_DISTANCE)], 1);
			__builtin_prefetch(&children->edges[soon], 1);
			__builtin_prefetch(children->letters + codes_size(children->bits, soon), 1);
		}
		while (edge >= rule_end)
			rule_end = node_rule(graph, ++target).end;
		children->edges[place] = (struct out_edge){target, edge};
		code_set(children->letters, children->bits, place, source.letter);
	}
}

/* Sorts `count` edges by letter.  Returns false if two have the same, as does sort_many. */
ALWAYS_INLINE bool
sort_few(struct out_edge *edges, uint8_t *letters, unsigned bits, uint32_t count)
{
	for (uint32_t i = 1; i < count; i++) {
		const struct out_edge edge = edges[i];
		const uint32_t letter = code_get(letters, bits, i);
		uint32_t place = i;

		for (; place > 0 && code_get(letters, bits, place - 1) > letter; place--) {
			edges[place] = edges[place - 1];
			code_set(letters, bits, place, code_get(letters, bits, place - 1));
		}
		if (place > 0 && code_get(letters, bits, place - 1) == letter)
			return false;
		edges[place] = edge;
		code_set(letters, bits, place, letter);
	}
	return true;
}

/* `keys` has room for two numbers an edge. */
static bool
sort_many(struct out_edge *edges, uint8_t *letters, unsigned bits, uint32_t count, uint64_t *keys)
{
	bool distinct = true;

	for (uint32_t i = 0; i < count; i++)
		keys[i] = (uint64_t)code_get(letters, bits, i) << 32 | i;
	sort_numbers(keys, keys + count, count);
	memcpy(keys + count, edges, count * sizeof(*edges));
	for (uint32_t i = 0; i < count; i++) {
		memcpy(edges + i, keys + count + (uint32_t)keys[i], sizeof(*edges));
		code_set(letters, bits, i, (unsigned)(keys[i] >> 32));
		distinct &= i == 0 || keys[i] >> 32 != keys[i - 1] >> 32;
	}
	return distinct;
}

static int
sort_nodes(void *context, size_t task, unsigned thread)
{
	const struct sorting *sorting = context;
	const struct children *children = sorting->children;
	struct range nodes = task_range(task, sorting->graph->node_count);

	(void)thread;
	if (children->first[nodes.first] == children->first[nodes.end])
		return 0;
	for (uint32_t node = nodes.first; node < nodes.end; node++) {
		struct range own = children_of(children, node);
		const uint32_t count = own.end - own.first;
		uint8_t *letters = children->letters + codes_size(children->bits, own.first);
		uint64_t *keys = NULL;

		if (count > HUB_EDGES && !(keys = memory_alloc((size_t)2 * count, sizeof(*keys))))
			return -1;
		const bool distinct = keys
		    ? sort_many(children->edges + own.first, letters, children->bits, count, keys)
		    : sort_few(children->edges + own.first, letters, children->bits, count);

		free(keys);
		if (!distinct)
			return graph_damaged(sorting->graph, "two edges of a node have one letter");
	}
	return 0;
}

int
children_build(struct children *children, const struct cdawg *graph, const uint64_t *chosen)
{
	struct sorting sorting = {children, graph};

	children->bits = graph->letter_bits;
	if (!(children->first = array_new(graph->node_count + 1, sizeof(*children->first))))
		return -1;
	uint32_t total = chosen ? count_degrees(children->first, graph, chosen)
				: count_degrees(children->first, graph, NULL);

	if (!(children->edges = array_new(total, sizeof(*children->edges))) ||
	    !(children->letters = array_new(total, codes_size(children->bits, 1))))
		return -1;
	if (chosen)
		deal(children, graph, chosen);
	else
		deal(children, graph, NULL);
	return tasks_run(graph->threads, task_count(graph->node_count), sort_nodes, &sorting);
}

void
children_free(struct children *children)
{
	free(children->first);
	free(children->edges);
	free(children->letters);
	*children = (struct children){0};
}

int
graph_need_children(struct cdawg *graph)
{
	if (graph->children.first || children_build(&graph->children, graph, NULL) == 0)
		return 0;
	children_free(&graph->children);
	return -1;
}

void
children_warm(
    const struct children *children, const struct cdawg *graph, uint32_t first, const void *table)
{
	enum { WARM_EDGES = 4 * WARM_NODES };
	struct range nodes = {first, (uint32_t)min_u64(first + WARM_NODES, graph->node_count)};
	const struct out_edge *edges = children->edges + children->first[nodes.first];
	size_t edge_count =
	    min_u64(children->first[nodes.end] - children->first[nodes.first], WARM_EDGES);
	uint32_t reached[WARM_NODES + WARM_EDGES];
	size_t count = 0;

	for (size_t i = 0; i < edge_count; i++) {
		numbers_prefetch(&graph->rules, edges[i].edge);
		numbers_prefetch(&graph->first_edges, edges[i].target);
		numbers_prefetch(&graph->suffix_links, edges[i].target);
	}
	for (uint32_t node = nodes.first; node < nodes.end; node++)
		reached[count++] = suffix_link(graph, node).node;
	for (size_t i = 0; i < edge_count; i++) {
		bool last = edges[i].edge + 1 == node_rule(graph, edges[i].target).end;

		reached[count++] = last ? suffix_link(graph, edges[i].target).node
					: edge_source(graph, edges[i].edge + 1).node;
	}
	for (size_t i = 0; i < count; i++) {
		__builtin_prefetch(&children->first[reached[i]]);
		numbers_prefetch(&graph->first_edges, reached[i]);
		numbers_prefetch(&graph->lengths, reached[i]);
		if (table)
			__builtin_prefetch((const uint64_t *)table + reached[i]);
	}
	for (size_t i = 0; i < count; i++) {
		__builtin_prefetch(&children->edges[children->first[reached[i]]]);
		__builtin_prefetch(
		    children->letters + codes_size(children->bits, children->first[reached[i]]));
		numbers_prefetch(&graph->rules, node_rule(graph, reached[i]).first);
	}
}
