/* Tables that follow from the graph, each in a pass or two over it. */
#include "engine/cdawg/private.h"

#include <stdlib.h>

/* The source of an earlier edge, for a pass that goes down. */
ALWAYS_INLINE uint32_t
source_behind(const struct cdawg *graph, uint32_t edge)
{
	return edge_source(graph, edge < PREFETCH_DISTANCE ? 0 : edge - PREFETCH_DISTANCE).node;
}

/* The number of fragments in each node's subtree, in the tree of these steps up. */
ALWAYS_INLINE uint32_t *
fragments_below(const struct cdawg *graph, struct step (*up)(const struct cdawg *, uint32_t))
{
	uint32_t *sums = memory_zeroed(graph->node_count, sizeof(*sums));

	if (!sums)
		return NULL;
	for (size_t i = 0; i < graph->fragment_count; i++)
		sums[graph->fragments[i].node]++;
	for (uint32_t node = graph->node_count - 1; node != ROOT; node--)
		if (sums[node])
			sums[up(graph, node).node] += sums[node];
	return sums;
}

uint32_t *
derive_fragment_ends(const struct cdawg *graph)
{
	return fragments_below(graph, suffix_link);
}

uint32_t *
derive_fragment_starts(const struct cdawg *graph)
{
	return fragments_below(graph, tree_parent);
}

uint64_t *
derive_counts(const struct cdawg *graph)
{
	uint32_t *ends = derive_fragment_ends(graph);
	uint64_t *counts = ends ? array_new(graph->node_count, sizeof(*counts)) : NULL;

	for (uint32_t node = graph->node_count - 1; counts && node != ROOT; node--) {
		struct range rule = node_rule(graph, node);
		uint64_t count = counts[node] += ends[node];

		for (uint32_t edge = rule.end; edge-- > rule.first;) {
			__builtin_prefetch(&counts[source_behind(graph, edge)], 1);
			counts[edge_source(graph, edge).node] += count;
		}
	}
	free(ends);
	return counts;
}

static uint64_t
text_start(const struct cdawg *graph, const uint64_t *text_starts, size_t text)
{
	const struct layout *layout = graph->subject.layout;

	if (text_starts)
		return text_starts[text];
	return graph->subject.labels == CDAWG_LABEL_FILES ? layout->parts[text].start
							  : layout->records[text].start;
}

static inline void
add_texts(uint64_t *to, const uint64_t *from, size_t words)
{
	for (size_t word = 0; word < words; word++)
		to[word] |= from[word];
}

uint64_t *
derive_labels(const struct cdawg *graph, const uint64_t *text_starts, const struct query *query)
{
	const size_t words = query_label_words(query), last = graph->fragment_count - 1;
	size_t text = 0;
	uint64_t *labels = array_new(graph->node_count, words * sizeof(*labels));

	if (!labels)
		return NULL;
	for (size_t i = 0; i < graph->fragment_count >> graph->subject.both_strands; i++) {
		while (text + 1 < query->text_count &&
		    text_start(graph, text_starts, text + 1) <= graph->fragments[i].start)
			text++;
		uint64_t *word = labels + query_label_word(query, text);

		word[graph->fragments[i].node * words] |= query_label_bits(query, text);
		if (graph->subject.both_strands)
			word[graph->fragments[last - i].node * words] |=
			    query_label_bits(query, text);
	}
	for (uint32_t node = graph->node_count - 1; node != ROOT; node--) {
		struct range rule = node_rule(graph, node);
		const uint64_t *label = labels + node * words;

		add_texts(labels + suffix_link(graph, node).node * words, label, words);
		for (uint32_t edge = rule.end; edge-- > rule.first;) {
			__builtin_prefetch(labels + source_behind(graph, edge) * words, 1);
			add_texts(labels + edge_source(graph, edge).node * words, label, words);
		}
	}
	return labels;
}

/* In a reversed graph, an entry is the position after the string until its node's turn comes. */
uint64_t *
derive_positions(const struct cdawg *graph)
{
	uint64_t *positions = array_new(graph->node_count, sizeof(*positions));
	bool reversed = graph->subject.reversed;

	if (!positions)
		return NULL;
	for (size_t i = graph->fragment_count; i-- > 0;)
		positions[graph->fragments[i].node] =
		    graph->fragments[i].start + (reversed ? graph->fragments[i].length : 0);
	for (uint32_t node = graph->node_count - 1; node != ROOT; node--) {
		struct range rule = node_rule(graph, node);
		uint64_t front = positions[node], forwards = reversed ? UINT64_MAX : 1;

		positions[suffix_link(graph, node).node] =
		    front + forwards * node_width(graph, node);
		for (uint32_t edge = rule.end; edge-- > rule.first;) {
			__builtin_prefetch(&positions[source_behind(graph, edge)], 1);
			positions[edge_source(graph, edge).node] =
			    front + forwards * edge_offset(graph, edge);
		}
		positions[node] = reversed ? front - node_length(graph, node) : front;
	}
	return positions;
}

/*
 * An edge's soft links are the tree nodes between its source's suffix link and its fast link.  With
 * gain(v) for v's depth in the tree less that of its suffix link, those of one rule add up to the
 * gains of its sources less the gain of its node.
 */
int
derive_left_extensions(const struct cdawg *graph, uint64_t *count)
{
	int64_t *gains = array_new(graph->node_count, sizeof(*gains));
	int64_t links = graph->node_count - 1;

	if (!gains)
		return -1;
	for (uint32_t node = 1; node < graph->node_count; node++)
		gains[node] = gains[tree_parent(graph, node).node] + 1;
	for (uint32_t node = graph->node_count - 1; node != ROOT; node--) {
		gains[node] -= gains[suffix_link(graph, node).node];
		links -= gains[node];
	}
	gains[ROOT] = 1;
	for (uint32_t edge = 0; edge < graph->edge_count; edge++)
		links += gains[edge_source(graph, edge).node];
	free(gains);
	*count = (uint64_t)links;
	return 0;
}

/* An edge from the root brings one string, so the root's width is 1. */
static int
list_widths(const struct cdawg *graph, struct numbers *widths)
{
	if (numbers_init(widths, graph->node_count, bit_width(graph->longest) + 1))
		return -1;
	numbers_append(widths, 1);
	for (uint32_t node = 1; node < graph->node_count; node++)
		numbers_append(widths, node_width(graph, node));
	return 0;
}

static int
add_up_widths(const struct cdawg *graph, const struct numbers *widths, struct numbers *offsets)
{
	uint32_t last = graph->edge_count - 1;

	for (uint32_t node = 1; node < graph->node_count; node++) {
		struct range rule = node_rule(graph, node);
		uint64_t offset = 0, width = numbers_get(widths, node);
		uint32_t edge = rule.first;

		for (; edge < rule.end && offset < width; edge++) {
			numbers_prefetch(widths,
			    edge_source(graph, (uint32_t)min_u64(edge + PREFETCH_DISTANCE, last))
				.node);
			numbers_append(offsets, offset);
			offset += numbers_get(widths, edge_source(graph, edge).node);
		}
		if (edge < rule.end || offset != width)
			return graph_damaged(graph, "a node's edges do not add up to its length");
	}
	return 0;
}

int
graph_need_offsets(struct cdawg *graph)
{
	struct numbers widths, offsets = {0};

	if (graph->offsets.bytes)
		return 0;
	bool failed = list_widths(graph, &widths) ||
	    numbers_init(&offsets, graph->edge_count, bit_width(graph->longest)) ||
	    add_up_widths(graph, &widths, &offsets);

	numbers_free(&widths);
	if (failed)
		numbers_free(&offsets);
	graph->offsets = offsets;
	return failed ? -1 : 0;
}

uint64_t
derive_offset(const struct cdawg *graph, uint32_t earlier, uint64_t offset, uint32_t edge)
{
	for (; earlier < edge; earlier++) {
		const uint32_t source = edge_source(graph, earlier).node;

		numbers_prefetch(
		    &graph->suffix_links, edge_source(graph, index_ahead(earlier, edge)).node);
		offset += source == ROOT ? 1 : node_width(graph, source);
	}
	return offset;
}
