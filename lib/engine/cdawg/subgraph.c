/*
 * The part of a graph that a query of bounded lengths can reach (Theorem 4).  A core needs all of
 * its own edges and of those of the nodes that link to it.  Any other edge matters only if its path
 * in the tree, from a suffix link down to a fast link, can pass a core.
 */
#include "engine/cdawg/private.h"

#include <stdlib.h>

#include "base/tasks.h"

struct selector {
	const struct cdawg *graph;
	struct range cores;
	uint64_t *whole;   /* the nodes whose edges are all needed */
	uint64_t *shallow; /* the nodes whose suffix links come before the cores */
	uint64_t *chosen;
	uint32_t first_edge; /* the edges before it end too soon */
};

struct range
select_cores(const struct cdawg *graph, const struct query *query)
{
	uint32_t first = graph_first_of_length(graph, max_u64(query->min_length, 2) - 2);
	uint32_t end = graph_first_of_length(graph, max_u64(query->max_length, 2) - 1);

	return (struct range){first, end > first ? end : first};
}

bool
cores_are_few(const struct cdawg *graph, struct range cores)
{
	return cores.end - cores.first <= graph->node_count / NARROW_DIVISOR;
}

static int
classify_nodes(void *context, size_t task, unsigned thread)
{
	const struct selector *selector = context;
	struct range nodes = task_range(task, selector->graph->node_count), cores = selector->cores;
	uint32_t count = cores.end - cores.first;

	(void)thread;
	for (uint32_t node = nodes.first; node < nodes.end;) {
		uint64_t whole = 0, shallow = 0, word = node / 64;

		for (unsigned bit = 0; bit < 64 && node < nodes.end; bit++, node++) {
			uint32_t link = suffix_link(selector->graph, node).node;

			whole |=
			    (uint64_t)((node - cores.first < count) | (link - cores.first < count))
			    << bit;
			shallow |= (uint64_t)(link < cores.first) << bit;
		}
		selector->whole[word] = whole;
		selector->shallow[word] = shallow;
	}
	return 0;
}

/* Takes each edge's successor for its fast link, which it is unless the rule ends there. */
static int
choose_edges(void *context, size_t task, unsigned thread)
{
	const struct selector *selector = context;
	const struct cdawg *graph = selector->graph;
	struct range edges = task_range(task, graph->edge_count);
	uint32_t next = edge_source(graph, edges.first).node;

	(void)thread;
	for (uint32_t edge = edges.first; edges.end > selector->first_edge && edge < edges.end;) {
		uint64_t chosen = 0, word = edge / 64;

		for (unsigned bit = 0; bit < 64 && edge < edges.end; bit++, edge++) {
			uint32_t source = next;

			next = edge_source(graph, edge + 1).node;
			chosen |= ((uint64_t)bit_get(selector->whole, source) |
				      ((uint64_t)bit_get(selector->shallow, source) &
					  (next >= selector->cores.first)))
			    << bit;
		}
		selector->chosen[word] = chosen;
	}
	return 0;
}

static void
choose_last_edges(const struct selector *selector)
{
	const struct cdawg *graph = selector->graph;

	for (uint32_t node = selector->cores.first + 1; node < graph->node_count; node++) {
		uint32_t edge = node_rule(graph, node).end - 1;

		if (suffix_link(graph, node).node > selector->cores.first &&
		    bit_get(selector->shallow, edge_source(graph, edge).node))
			bit_set(selector->chosen, edge);
	}
}

static int
choose(struct selector *selector)
{
	const struct cdawg *graph = selector->graph;

	if (tasks_run(graph->threads, task_count(graph->node_count), classify_nodes, selector) ||
	    tasks_run(graph->threads, task_count(graph->edge_count), choose_edges, selector))
		return -1;
	if (selector->cores.first == ROOT)
		return 0;
	choose_last_edges(selector);
	for (uint32_t edge = 0;
	     (edge = next_in_set(selector->chosen, edge, graph->edge_count)) < graph->edge_count;
	     edge++)
		bit_set(selector->whole, edge_source(graph, edge).node);
	return 0;
}

int
subgraph_select(struct subgraph *subgraph, const struct cdawg *graph, struct range cores)
{
	struct selector selector = {.graph = graph,
	    .cores = cores,
	    .first_edge = (uint32_t)numbers_get(&graph->first_edges, cores.first)};
	size_t words = divide_up(graph->node_count, 64);
	bool failed = !(subgraph->nodes = selector.whole = array_new(words, sizeof(uint64_t))) ||
	    !(selector.shallow = array_new(words, sizeof(uint64_t))) ||
	    !(selector.chosen = array_new(divide_up(graph->edge_count, 64), sizeof(uint64_t))) ||
	    choose(&selector) || children_build(&subgraph->children, graph, selector.chosen);

	free(selector.shallow);
	free(selector.chosen);
	return failed ? -1 : 0;
}

void
subgraph_free(struct subgraph *subgraph)
{
	free(subgraph->nodes);
	children_free(&subgraph->children);
}
