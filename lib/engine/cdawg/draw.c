/* A graph in Graphviz's language. */
#include "engine/cdawg/private.h"

#include <inttypes.h>
#include <stdlib.h>

#include "seq/spelling.h"

/* A longer string is shown by this many letters and its length. */
enum { LETTERS_SHOWN = 16 };

struct drawing {
	struct derivation derivation;
	const struct cdawg *graph;
	uint32_t node_count; /* that are drawn */
	uint32_t *ends;
	struct spelling spelling;
	struct buffer plain, lines;
};

/* Moves `plain` into a quoted string, where Graphviz would act on backslashes and entities. */
static int
quote_plain(struct drawing *drawing)
{
	for (size_t i = 0; i < drawing->plain.size; i++) {
		uint8_t byte = drawing->plain.data[i];

		if (((byte == '"' || byte == '\\') && buffer_byte(&drawing->lines, '\\')) ||
		    buffer_byte(&drawing->lines, byte) ||
		    (byte == '&' && buffer_string(&drawing->lines, "amp;")))
			return -1;
	}
	drawing->plain.size = 0;
	return 0;
}

/* The last `length` letters of a node's longest string. */
static int
append_suffix(struct drawing *drawing, uint32_t node, uint64_t length)
{
	uint8_t codes[LETTERS_SHOWN * CODE_SIZE_MAX];
	size_t shown = min_u64(length, LETTERS_SHOWN);

	if (grammar_spell(drawing->graph, &drawing->derivation, node,
		node_length(drawing->graph, node) - length, shown, codes) ||
	    spelling_append(&drawing->plain, &drawing->spelling, codes, shown) ||
	    quote_plain(drawing))
		return -1;
	return shown < length ? buffer_format(&drawing->lines, "... (%" PRIu64 ")", length) : 0;
}

static int
draw_edge(struct drawing *drawing, uint32_t source, struct out_edge out)
{
	bool primary = out.edge == node_rule(drawing->graph, out.target).first;

	if (out.target >= drawing->node_count)
		return 0;
	if (buffer_format(
		&drawing->lines, "\tn%" PRIu32 " -> n%" PRIu32 " [label=\"", source, out.target) ||
	    append_suffix(drawing, out.target, label_length(drawing->graph, source, out)))
		return -1;
	return buffer_string(&drawing->lines, primary ? "\", style=bold];\n" : "\"];\n");
}

static int
draw_node(struct drawing *drawing, uint32_t node)
{
	const struct cdawg *graph = drawing->graph;
	struct range own = children_of(&graph->children, node);

	if (buffer_format(&drawing->lines, "\tn%" PRIu32 " [label=\"", node) ||
	    append_suffix(drawing, node, node_length(graph, node)) ||
	    buffer_format(&drawing->lines, "\\n%" PRIu64 "\"%s];\n", node_occurrences(graph, node),
		node != ROOT && drawing->ends[node] ? ", peripheries=2" : ""))
		return -1;
	for (uint32_t i = own.first; i < own.end; i++)
		if (draw_edge(drawing, node, graph->children.edges[i]))
			return -1;
	if (node == ROOT)
		return 0;
	return buffer_format(&drawing->lines,
	    "\tn%" PRIu32 " -> n%" PRIu32 " [style=dashed, color=gray, constraint=false];\n", node,
	    suffix_link(graph, node).node);
}

static int
draw_graph(struct drawing *drawing, const char *name, struct output *output)
{
	if (buffer_string(&drawing->lines, "digraph cdawg {\n\trankdir=LR;\n\tlabel=\"") ||
	    escape_append(&drawing->plain, name ? name : "", ESCAPE_NAME) || quote_plain(drawing) ||
	    buffer_format(&drawing->lines, "%s\";\n",
		drawing->graph->subject.reversed ? " (read backwards)" : ""))
		return -1;
	for (uint32_t node = 0; node < drawing->node_count; node++) {
		if (draw_node(drawing, node) ||
		    output_write(output, drawing->lines.data, drawing->lines.size))
			return -1;
		drawing->lines.size = 0;
	}
	return output_format(output, "}\n");
}

int
cdawg_draw(struct cdawg *graph, const char *name, uint64_t max_nodes, struct output *output)
{
	struct drawing drawing = {
	    .graph = graph, .node_count = (uint32_t)min_u64(max_nodes, graph->node_count)};

	spelling_init(&drawing.spelling, &graph->subject.alphabet);
	bool failed = cdawg_verify(graph) || graph_need_children(graph) ||
	    graph_need_offsets(graph) || graph_need_grammar(graph) ||
	    !(drawing.ends = derive_fragment_ends(graph)) || draw_graph(&drawing, name, output);

	free(drawing.ends);
	free(drawing.derivation.rests);
	buffer_free(&drawing.plain);
	buffer_free(&drawing.lines);
	return failed ? -1 : 0;
}
