/* The body of a CDAWG stream, as mawstream(5) gives it.  The totals are the edges and letters. */
#include "engine/cdawg/builders.h"

#include <stdlib.h>

#include "seq/describe.h"

enum { FLAG_REVERSED = 1, FLAG_PER_RECORD = 2, FLAG_LABELS = 4, FLAGS_MAX = 11 };

/* For the threads and buffers of whatever uses a graph. */
enum { BUFFER_BYTES = 16 << 20 };

/*
 * A graph of up to this many edges is checked in full as it is read.  Fuzzing must reach further.
 */
#ifdef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
enum { FEW_EDGES = 0 };
#else
enum { FEW_EDGES = 1 << 18 };
#endif

static struct stream_totals
totals_of(const struct cdawg *graph)
{
	return (struct stream_totals){graph->edge_count, graph->letter_count};
}

/* The reverse strand's fragments mirror the forward ones, so only their nodes are written. */
static int
write_fragments(struct stream_writer *writer, const struct cdawg *graph)
{
	size_t forward = graph->fragment_count >> graph->subject.both_strands;
	uint64_t end = 0;

	if (stream_write_number(writer, forward))
		return -1;
	for (size_t i = 0; i < graph->fragment_count; i++) {
		const struct fragment *fragment = &graph->fragments[i];

		if ((i < forward &&
			(stream_write_number(writer, fragment->start - end - 1) ||
			    stream_write_number(writer, fragment->length))) ||
		    stream_write_number(writer, fragment->node))
			return -1;
		end = fragment->start + fragment->length;
	}
	return 0;
}

static int
write_array(void *writer, struct numbers *array, uint64_t count, unsigned width)
{
	return stream_write(writer, array->bytes, divide_up(count * width, 8));
}

int
cdawg_write(struct output *output, struct cdawg *graph)
{
	const struct cdawg_subject *subject = &graph->subject;
	struct stream_writer *writer = stream_create(output, STREAM_CDAWG);
	unsigned flags = (subject->reversed ? FLAG_REVERSED : 0U) +
	    (subject->per_record ? FLAG_PER_RECORD : 0U) + subject->labels * FLAG_LABELS;
	bool failed = !writer ||
	    alphabet_write(writer, &subject->alphabet, subject->both_strands) ||
	    stream_write_number(writer, flags) || layout_write(writer, subject->layout) ||
	    stream_write_number(writer, graph->node_count) ||
	    stream_write_number(writer, graph->edge_count) || write_fragments(writer, graph) ||
	    graph_each_array(graph, write_array, writer) ||
	    stream_write_end(writer, totals_of(graph));

	stream_writer_free(writer);
	return failed ? -1 : 0;
}

static int
read_subject(struct stream_reader *reader, struct cdawg *graph)
{
	struct cdawg_subject *subject = &graph->subject;
	uint64_t flags;

	subject->layout = &graph->stored_layout;
	if (alphabet_read(reader, &subject->alphabet, &subject->both_strands) ||
	    stream_read_bounded(reader, FLAGS_MAX, "the set of flags", &flags) ||
	    layout_read(reader, &graph->stored_layout))
		return -1;
	subject->reversed = flags & FLAG_REVERSED;
	subject->per_record = flags & FLAG_PER_RECORD;
	subject->labels = (enum cdawg_labels)(flags / FLAG_LABELS);
	graph->letter_bits = alphabet_bits(&subject->alphabet);
	if (subject->layout->size > UINT64_C(1) << (TEXT_POSITION_BITS - 1))
		return stream_damaged(reader, "the text is too long");
	if (subject->layout->part_count == 0 ||
	    (subject->per_record && subject->layout->record_count != 1))
		return stream_damaged(reader, "the number of files or records is wrong");
	return 0;
}

/* `end` is that of the fragment before. */
static int
read_place(struct stream_reader *reader, const struct layout *layout, uint64_t end,
    struct fragment *fragment)
{
	if (stream_read_bounded(reader, layout->size, "a fragment's start", &fragment->start) ||
	    stream_read_bounded(reader, layout->size, "a fragment's length", &fragment->length))
		return -1;
	fragment->start += end + 1;
	const struct record *record = layout->record_count
	    ? &layout->records[layout_record_at(layout, fragment->start)]
	    : NULL;

	if (!record || fragment->length == 0 ||
	    fragment->start + fragment->length > record->start + record->length)
		return stream_damaged(reader, "a fragment is not within a record");
	return 0;
}

static int
read_fragments(struct stream_reader *reader, struct cdawg *graph)
{
	const struct layout *layout = graph->subject.layout;
	unsigned doubling = graph->subject.both_strands;
	uint64_t forward, node, end = 0;

	if (stream_read_bounded(
		reader, GRAPH_SIZE_MAX >> doubling, "the number of fragments", &forward))
		return -1;
	for (size_t i = 0; i < forward << doubling; i++) {
		struct fragment fragment;

		if (i >= forward) {
			fragment = graph->fragments[2 * forward - 1 - i];
			fragment.start = 2 * layout->size - fragment.start - fragment.length;
		} else if (read_place(reader, layout, end, &fragment)) {
			return -1;
		}
		if (stream_read_bounded(
			reader, graph->node_count - 1, "a fragment's node", &node) ||
		    RESERVE(graph->fragments, graph->fragment_capacity, i + 1))
			return -1;
		fragment.node = (uint32_t)node;
		graph->fragments[graph->fragment_count++] = fragment;
		end = fragment.start + fragment.length;
	}
	graph_measure_fragments(graph);
	return 0;
}

static int
read_sizes(struct stream_reader *reader, struct cdawg *graph)
{
	uint64_t nodes, edges;

	if (stream_read_bounded(reader, GRAPH_SIZE_MAX, "the number of nodes", &nodes) ||
	    stream_read_bounded(reader, GRAPH_SIZE_MAX, "the number of edges", &edges))
		return -1;
	if (nodes == 0 || nodes - 1 > edges)
		return stream_damaged(reader, "the number of nodes is out of range");
	graph->node_count = (uint32_t)nodes;
	graph->edge_count = (uint32_t)edges;
	return 0;
}

static int
read_array(void *reader, struct numbers *array, uint64_t count, unsigned width)
{
	return numbers_read(reader, array, count, width);
}

/* What a use of the graph will add is not known here, so a refusal asks for what the largest does.
 */
static int
read_arrays(struct stream_reader *reader, struct cdawg *graph)
{
	if (graph_each_array(graph, read_array, reader) == 0)
		return 0;
	graph_free_arrays(graph);
	if (!budget_retract())
		return -1;
	return budget_refuse(budget_used() +
		graph_bytes(graph, graph->node_count, graph->edge_count) +
		cdawg_matching_memory(graph) + graph->node_count * 3 * sizeof(uint64_t) +
		report_memory(graph->threads) + BUFFER_BYTES,
	    "the CDAWG", NULL);
}

struct cdawg *
cdawg_read(struct source *source, unsigned threads)
{
	struct cdawg *graph = graph_new(threads);
	struct stream_reader reader;

	if (!graph || !(graph->file = memory_string(source_name(source))) ||
	    stream_open(&reader, source, STREAM_CDAWG) || read_subject(&reader, graph) ||
	    read_sizes(&reader, graph) || read_fragments(&reader, graph) ||
	    read_arrays(&reader, graph) || stream_read_end(&reader, totals_of(graph)) ||
	    verify_ranges(graph) || (graph->edge_count <= FEW_EDGES && cdawg_verify(graph))) {
		cdawg_free(graph);
		return NULL;
	}
	return graph;
}

static int
describe_graph(const struct cdawg *graph, struct buffer *lines)
{
	const struct cdawg_subject *subject = &graph->subject;
	uint64_t repeats = 1, own = graph->edge_count, other;

	if (derive_left_extensions(graph, &other))
		return -1;
	for (uint32_t node = 1; node < graph->node_count; node++)
		repeats += node_occurrences(graph, node) > 1;
	bool failed = describe_text(lines, &subject->alphabet, subject->both_strands) ||
	    describe_number(lines, "records", subject->layout->record_count) ||
	    describe_number(lines, "letters", graph->letter_count >> subject->both_strands) ||
	    (subject->labels && describe_number(lines, "texts", cdawg_text_count(graph))) ||
	    buffer_format(lines, "direction\t%s\n", subject->reversed ? "reverse" : "forward") ||
	    describe_number(lines, "nodes", graph->node_count) ||
	    describe_number(lines, "edges", own) || describe_number(lines, "repeats", repeats) ||
	    describe_number(lines, "right_extensions", subject->reversed ? other : own) ||
	    describe_number(lines, "left_extensions", subject->reversed ? own : other);

	return failed ? -1 : 0;
}

int
cdawg_describe(struct source *source, struct buffer *lines)
{
	struct cdawg *graph = cdawg_read(source, 1);
	bool failed = !graph || cdawg_verify(graph) || describe_graph(graph, lines);

	cdawg_free(graph);
	return failed ? -1 : 0;
}
