/* A graph's lifetime, and its simplest properties. */
#include "engine/cdawg/private.h"

#include <stdlib.h>

struct cdawg *
graph_new(unsigned threads)
{
	struct cdawg *graph = memory_zeroed(1, sizeof(*graph));

	if (graph)
		graph->threads = threads;
	return graph;
}

void
graph_measure_fragments(struct cdawg *graph)
{
	graph->letter_count = graph->longest = 0;
	for (size_t i = 0; i < graph->fragment_count; i++) {
		graph->letter_count += graph->fragments[i].length;
		graph->longest = max_u64(graph->longest, graph->fragments[i].length);
	}
}

int
graph_each_array(struct cdawg *graph, array_function *function, void *context)
{
	uint64_t nodes = graph->node_count, edges = graph->edge_count;
	unsigned step = bit_width(nodes - 1) + graph->letter_bits;

	if (function(context, &graph->lengths, nodes, bit_width(graph->longest)) ||
	    function(context, &graph->counts, nodes, bit_width(graph->letter_count)) ||
	    function(context, &graph->suffix_links, nodes, step) ||
	    function(context, &graph->first_edges, nodes + 1, bit_width(edges)))
		return -1;
	return function(context, &graph->rules, edges, step);
}

static int
free_array(void *context, struct numbers *array, uint64_t count, unsigned width)
{
	(void)context, (void)count, (void)width;
	numbers_free(array);
	return 0;
}

void
graph_free_arrays(struct cdawg *graph)
{
	graph_each_array(graph, free_array, NULL);
}

void
cdawg_free(struct cdawg *graph)
{
	if (!graph)
		return;
	graph_free_arrays(graph);
	children_free(&graph->children);
	numbers_free(&graph->offsets);
	layout_free(&graph->stored_layout);
	alphabet_free(&graph->subject.alphabet);
	free(graph->jumps);
	free(graph->short_rules);
	free(graph->shortcuts);
	free(graph->fragments);
	free(graph->file);
	free(graph);
}

uint32_t
graph_first_of_length(const struct cdawg *graph, uint64_t length)
{
	uint32_t low = 0, high = graph->node_count;

	while (low < high) {
		uint32_t middle = low + (high - low) / 2;

		if (node_length(graph, middle) < length)
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

const struct cdawg_subject *
cdawg_subject(const struct cdawg *graph)
{
	return &graph->subject;
}

size_t
cdawg_text_count(const struct cdawg *graph)
{
	const struct cdawg_subject *subject = &graph->subject;

	if (subject->labels == CDAWG_UNLABELLED)
		return 0;
	return subject->labels == CDAWG_LABEL_FILES ? subject->layout->part_count
						    : subject->layout->record_count;
}

uint64_t
cdawg_letter_count(const struct cdawg *graph)
{
	return graph->letter_count;
}
