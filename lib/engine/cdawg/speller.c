/* Turns the handles of enumerate.c into letters and places, by the grammar or the text. */
#include "engine/cdawg/private.h"

#include <stdlib.h>

/* A stored graph's text is restored only for words that spell it this many times over. */
enum { RESTORING_GAIN = 3 };

static bool
query_filters_by_letters(const struct query *query)
{
	return query->canonical || query->shard.count > 1;
}

/* Copying from a text is faster than the grammar, once a pass has found the nodes' positions. */
static bool
text_pays(const struct cdawg *graph, struct range cores, const struct query *query)
{
	uint64_t size = graph->subject.layout->size, letters = 0;
	uint64_t cost = 2 * (uint64_t)graph->edge_count + (graph->text ? 0 : RESTORING_GAIN * size);

	if (!query->needs.letters && !(graph->text && query_filters_by_letters(query)))
		return false;
	for (uint32_t node = cores.end; node > cores.first && letters <= cost;)
		letters += node_length(graph, --node);
	return letters > cost;
}

static int
derive_part(const void *engine, const struct context *context, unsigned thread, uint64_t first,
    uint64_t count, uint8_t *codes)
{
	const struct graph_speller *speller = engine;

	return grammar_spell(speller->graph, &speller->derivations[thread],
	    (uint32_t)context->handle, first, count, codes);
}

static int
copy_part(const void *engine, const struct context *context, unsigned thread, uint64_t first,
    uint64_t count, uint8_t *codes)
{
	const struct graph_speller *speller = engine;

	(void)thread;
	text_unpack(speller->text,
	    position_within(
		speller->graph, speller->positions[context->handle], context->length, first, count),
	    count, codes);
	if (context->mirrored)
		reverse_codes(codes, speller->text->bits, count);
	return 0;
}

static uint64_t
locate(const void *engine, const struct context *context, const struct branch *right)
{
	const struct graph_speller *speller = engine;
	const struct cdawg *graph = speller->graph;
	uint64_t handle = context->mirrored ? right->handle : context->left.handle, offset;
	uint32_t target = (uint32_t)handle, edge = (uint32_t)(handle >> 32);

	if (edge == NO_NODE) {
		offset = node_width(graph, target) - 1;
	} else {
		uint32_t source = edge_source(graph, edge).node;

		offset = edge_offset(graph, edge);
		if (!context->mirrored && source != ROOT)
			offset += node_width(graph, source) - 1;
	}
	return position_within(graph, speller->positions[target], node_length(graph, target),
	    offset, context->length + 1);
}

static int
use_text(struct graph_speller *speller, struct cdawg *graph)
{
	speller->text = graph->text ? graph->text : &speller->restored;
	speller->speller.spell = copy_part;
	if (graph->text)
		return 0;
	return text_init(&speller->restored) ? -1 : cdawg_restore(graph, &speller->restored);
}

static uint64_t
offsets_memory(const struct cdawg *graph)
{
	return (uint64_t)graph->edge_count * bit_width(graph->longest) / 8;
}

/* The text is only a short cut, so it gives way to the cap. */
static bool
text_fits(const struct cdawg *graph, const struct report *report)
{
	const uint64_t bytes = graph->node_count * sizeof(uint64_t) + offsets_memory(graph) +
	    (graph->text ? 0 : graph->subject.layout->size * (graph->letter_bits + 1) / 8);

	return bytes < 1 << 18 ||
	    budget_fits(bytes + report_memory(report_threads(report)) +
		cdawg_emit_memory(graph, report_query(report)));
}

/* The filters read the ends of a word, and its first letters are last in a reversed graph. */
static bool
query_skips(const struct cdawg *graph, const struct query *query)
{
	return query->canonical || (query->shard.count > 1 && graph->subject.reversed);
}

int
graph_speller_init(struct graph_speller *speller, struct cdawg *graph, struct range cores,
    const struct report *report)
{
	const struct query *query = report_query(report);
	bool copying = text_pays(graph, cores, query) && text_fits(graph, report);

	speller->speller =
	    (struct speller){.engine = speller, .spell = derive_part, .locate = locate};
	speller->graph = graph;
	if ((copying || query->needs.positions || query->places) &&
	    (cdawg_verify(graph) || graph_need_offsets(graph) ||
		!(speller->positions = derive_positions(graph))))
		return -1;
	if (copying)
		return use_text(speller, graph);
	if (!(speller->derivations =
		    memory_aligned(report_threads(report), sizeof(*speller->derivations))))
		return -1;
	speller->threads = report_threads(report);
	if (query_skips(graph, query) && (graph_need_offsets(graph) || graph_need_jumps(graph)))
		return -1;
	return graph_need_grammar(graph);
}

void
graph_speller_free(struct graph_speller *speller)
{
	for (unsigned thread = 0; thread < speller->threads; thread++)
		free(speller->derivations[thread].rests);
	free(speller->derivations);
	free(speller->positions);
	text_free(&speller->restored);
}

uint64_t
graph_speller_memory(const struct cdawg *graph, const struct query *query)
{
	const bool spelling = query->needs.letters || query_filters_by_letters(query),
		   skipping = query_skips(graph, query);

	return graph->node_count *
	    ((spelling + skipping) * sizeof(uint32_t) + query->needs.positions * sizeof(uint64_t)) +
	    (skipping || query->needs.positions ? offsets_memory(graph) : 0);
}
