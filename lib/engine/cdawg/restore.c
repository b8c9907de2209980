/* Spells the text, or stretches of it, from the grammar. */
#include "base/tasks.h"
#include "engine/cdawg/private.h"

#include <stdlib.h>

enum { CHUNK = 1 << 20 };

/* A pass over this many nodes costs about as much as the cache misses of one letter. */
enum { NODES_A_LETTER = 16 };

/* The first fragment that ends after a position. */
static size_t
fragment_from(const struct cdawg *graph, uint64_t position)
{
	size_t low = 0, high = graph->fragment_count;

	while (low < high) {
		size_t middle = low + (high - low) / 2;

		if (graph->fragments[middle].start + graph->fragments[middle].length <= position)
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

static int
spell_range(const struct cdawg *graph, struct derivation *derivation, uint8_t *codes,
    uint64_t start, uint64_t end, symbol_sink *sink, void *context)
{
	for (uint64_t count; start < end; start += count) {
		size_t index = fragment_from(graph, start);
		uint64_t letters =
		    index < graph->fragment_count ? graph->fragments[index].start : end;

		if (start < letters) {
			count = min_u64(letters, end) - start;
			if (sink(context, NULL, count))
				return -1;
			continue;
		}
		const struct fragment *fragment = &graph->fragments[index];
		uint64_t offset = start - letters;

		count = min_u64(min_u64(fragment->length - offset, end - start), CHUNK);
		if (grammar_spell(graph, derivation, fragment->node,
			position_within(graph, 0, fragment->length, offset, count), count, codes))
			return -1;
		if (graph->subject.reversed)
			reverse_codes(codes, graph->letter_bits, count);
		if (sink(context, codes, count))
			return -1;
	}
	return 0;
}

static int
prepare_tables(void *graph, size_t task, unsigned thread)
{
	(void)thread;
	return task ? graph_need_offsets(graph) : graph_need_short_rules(graph);
}

/* The tables take a pass over the graph, and a few short stretches are quicker without. */
static int
prepare_for(struct cdawg *graph, uint64_t letters)
{
	if (graph_need_grammar(graph))
		return -1;
	return letters * NODES_A_LETTER > graph->node_count && !graph->short_rules
	    ? tasks_run(
		  graph->node_count > TASK_SIZE ? graph->threads : 1, 2, prepare_tables, graph)
	    : 0;
}

int
cdawg_spell(
    struct cdawg *graph, uint64_t position, uint64_t count, symbol_sink *sink, void *context)
{
	if (prepare_for(graph, count) ||
	    ((count > CHUNK || ++graph->spellings > FEW_SEARCHES) && graph_need_offsets(graph)))
		return -1;
	struct derivation derivation = {0};
	uint8_t *codes = memory_alloc(min_u64(count, CHUNK), codes_size(graph->letter_bits, 1));
	bool failed = !codes ||
	    spell_range(graph, &derivation, codes, position, position + count, sink, context);

	free(derivation.rests);
	free(codes);
	return failed ? -1 : 0;
}

static int
append_symbols(void *text, const uint8_t *codes, uint64_t count)
{
	return codes ? text_append_codes(text, codes, count) : text_append_breaks(text, count);
}

uint64_t
cdawg_restore_memory(const struct cdawg *graph)
{
	const uint64_t numbers = (uint64_t)graph->edge_count + graph->node_count;

	return graph->node_count * (sizeof(*graph->short_rules) + sizeof(*graph->shortcuts)) +
	    (numbers * bit_width(graph->longest) +
		graph->subject.layout->size * graph->letter_bits) /
	    8;
}

int
cdawg_restore(struct cdawg *graph, struct text *text)
{
	const struct layout *layout = graph->subject.layout;
	const struct text model = {.alphabet = graph->subject.alphabet,
	    .bits = graph->letter_bits,
	    .both_strands = graph->subject.both_strands};
	size_t part = 0;

	if (prepare_for(graph, layout->size) || text_clear_like(text, &model) ||
	    text_reserve(text, layout->size - 1))
		return -1;
	for (size_t i = 0;; i++) {
		for (; part < layout->part_count && layout->parts[part].first_record == i; part++)
			if (text_begin_part(text, layout_name(layout, layout->parts[part].name)))
				return -1;
		if (i == layout->record_count)
			return 0;
		const struct record *record = &layout->records[i];
		const char *name = layout_name(layout, record->name);

		if (text_begin_record(text, name, strlen(name), record->origin) ||
		    cdawg_spell(graph, record->start, record->length, append_symbols, text) ||
		    text_end_record(text))
			return -1;
	}
}
