/*
 * The bipartite graph G_w of a bridge w = xuy, where u is whole runs.  Each a x^i u y^j b in the
 * text is an edge between the left vertex (a, i) and the right vertex (j, b); a and b may be
 * breaks.  It holds the absent words of types 4 and 5 that have w in their middle.
 */
#include "engine/rle/private.h"

#include <stdlib.h>

enum { INSERTION_MAX = 48 };

static int
by_vertices(const void *first, const void *second)
{
	const struct bigraph_edge *a = first, *b = second;

	if (a->left != b->left)
		return a->left < b->left ? -1 : 1;
	if (a->right != b->right)
		return a->right < b->right ? -1 : 1;
	return (a->run > b->run) - (a->run < b->run);
}

/* The right vertices ascend already. */
static void
sort_edges(struct bigraph_edge *edges, uint32_t count)
{
	if (count > INSERTION_MAX) {
		qsort(edges, count, sizeof(*edges), by_vertices);
		return;
	}
	for (uint32_t i = 1; i < count; i++) {
		struct bigraph_edge edge = edges[i];
		uint32_t at = i;

		for (; at > 0 && edges[at - 1].left > edge.left; at--)
			edges[at] = edges[at - 1];
		edges[at] = edge;
	}
}

static void
list_rights(struct bigraph *graph, struct bigraph_edge *edges, uint32_t count)
{
	const struct bridges *bridges = graph->bridges;
	uint32_t rights = 0, previous = UINT32_MAX;

	for (uint32_t i = 0; i < count; i++) {
		uint32_t number = bridges->of_run[edges[i].run + graph->core_runs];

		rights += number != previous;
		graph->rights[rights - 1].exponent = bridges->distinct[number].exponent;
		graph->rights[rights - 1].letter = bridges->distinct[number].after;
		edges[i].right = rights - 1;
		previous = number;
	}
	graph->right_count = rights;
}

/* The edges ascend on both sides, so a vertex's last edge is the one that reaches farthest. */
static void
list_lefts(struct bigraph *graph, const struct bigraph_edge *edges, uint32_t count)
{
	uint32_t lefts = 0;

	for (uint32_t i = 0; i < count; i++) {
		const struct bridge *bridge = bridge_at(graph->bridges, edges[i].run - 1);
		struct vertex *right = &graph->rights[edges[i].right];

		lefts += i == 0 || edges[i].left != edges[i - 1].left;
		graph->lefts[lefts - 1] = (struct vertex){
		    bridge->exponent, right->exponent, edges[i].run, bridge->before, {i + 1}};
		right->reach = bridge->exponent;
		right->run = edges[i].run;
	}
	graph->left_count = lefts;
}

int
bigraph_build(struct bigraph *graph, struct bigraph_edge *edges, uint32_t count, uint32_t core_runs)
{
	const uint64_t *starts = graph->bridges->text->starts + edges->run;

	if (RESERVE(graph->lefts, graph->left_capacity, count) ||
	    RESERVE(graph->rights, graph->right_capacity, count + 1))
		return -1;
	graph->core_runs = core_runs;
	graph->core_length = starts[core_runs] - starts[0];
	graph->edges = edges;
	list_rights(graph, edges, count);
	sort_edges(edges, count);
	list_lefts(graph, edges, count);
	return 0;
}

void
bigraph_free(struct bigraph *graph)
{
	free(graph->lefts);
	free(graph->rights);
}
