/* Building a graph: its direction, its method and its memory. */
#include "engine/cdawg/builders.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

enum { REVERSAL_CHUNK = 1 << 12 };

/* Below this many positions a text is built online, and its memory is not worth a look. */
enum { SMALL_TEXT = 1 << 14 };

/* What the order of the suffixes holds while the sorted method gathers its arcs. */
enum { ORDER_BYTES = 16 << 20 };

/* With a greater share of new k-mers, sorting beats the online method's cache misses. */
#define ONLINE_NOVELTY 0.01

/* The reversed text's graph is worth a second build when it has under this share of the edges. */
#define CLEARLY_SMALLER 0.7

int
allowance_check(struct allowance *allowance, uint64_t bytes, double share)
{
	if (bytes <= allowance->bytes)
		return 0;
	allowance->needed = (uint64_t)((double)bytes / share);
	return TOO_LARGE;
}

uint64_t
graph_bytes(const struct cdawg *graph, uint64_t nodes, uint64_t edges)
{
	unsigned step = bit_width(nodes) + graph->letter_bits;

	return (nodes * (2 * bit_width(graph->letter_count) + step + bit_width(edges)) +
		   edges * step) /
	    8;
}

static int
make_array(void *context, struct numbers *array, uint64_t count, unsigned width)
{
	(void)context;
	return numbers_init(array, count, width);
}

int
graph_allocate(struct cdawg *graph, uint32_t nodes, uint32_t edges)
{
	graph->node_count = nodes;
	graph->edge_count = edges;
	return graph_each_array(graph, make_array, NULL);
}

static int
list_fragments(struct cdawg *graph, const struct text *text)
{
	uint64_t span = text_span(text), start, end = 0;

	while ((start = text_next_letter(text, end, span)) < span) {
		if (graph->fragment_count == GRAPH_SIZE_MAX)
			return TOO_LARGE;
		if (RESERVE(graph->fragments, graph->fragment_capacity, graph->fragment_count + 1))
			return -1;
		end = text_next_break(text, start, span);
		graph->fragments[graph->fragment_count++] =
		    (struct fragment){.start = start, .length = end - start};
	}
	graph_measure_fragments(graph);
	return 0;
}

static int
store_counts(struct cdawg *graph)
{
	uint64_t *counts = derive_counts(graph);

	if (!counts)
		return -1;
	for (uint32_t node = 0; node < graph->node_count; node++)
		numbers_append(&graph->counts, counts[node]);
	free(counts);
	return 0;
}

/*
 * A guess at the graph's size, where there is no room to count it.  A genome has 1.3 edges a new
 * k-mer.
 */
static int
guess_size(const struct text *text, uint64_t least_nodes, struct allowance *allowance)
{
	double novelty;

	if (estimate_novelty(text, 1, &novelty))
		return -1;
	allowance->edges =
	    (uint64_t)(fmin(novelty, 1) * (double)(text->letter_count << text->both_strands) * 1.4);
	allowance->nodes = max_u64(allowance->edges * 2 / 5, least_nodes);
	allowance->edges = max_u64(allowance->edges, allowance->nodes);
	return 0;
}

/*
 * The first copy in a text brings most of its graph, so the `stopped` online builder cannot tell
 * what the rest would add, and its figure serves only where the estimate has just proved too low.
 * The sorted method can count the graph in little memory.
 */
static int
estimate_need(const struct cdawg *graph, const struct text *text, const struct cdawg_plan *plan,
    const struct allowance *stopped, struct allowance *allowance)
{
	struct allowance counted = {.nodes = allowance->nodes, .edges = allowance->edges};
	struct repeats repeats = {0};
	int result = plan->method == CDAWG_SORTED || text_span(text) > INT32_MAX
	    ? 0
	    : repeats_find(&repeats, graph, text, plan->order_suffixes, &counted);

	repeats_free(&repeats);
	if ((result < 0 && !budget_retract()) ||
	    (counted.edges == 0 && guess_size(text, stopped->nodes, &counted)))
		return -1;
	const uint64_t online = online_bytes(graph, counted.nodes, counted.edges);
	const uint64_t sorted = ORDER_BYTES +
	    max_u64(sorted_bytes(graph, counted.nodes, counted.edges, counted.edges / 2),
		allowance->needed * (allowance->edges > 0));

	const uint64_t estimate = plan->method == CDAWG_SORTED ? min_u64(online, sorted) : online;

	allowance->needed = max_u64(estimate > allowance->bytes ? estimate : stopped->needed,
	    allowance->bytes + allowance->bytes / 8 + 1);
	return TOO_LARGE;
}

/* Returns a builder's `result`, or TOO_LARGE if it has met the cap where it had not planned to. */
static int
outcome(int result, struct cdawg *graph, struct allowance *allowance)
{
	if (result >= 0 || !budget_retract())
		return result;
	graph_free_arrays(graph);
	allowance->needed = allowance->bytes + allowance->bytes / 2 + 1;
	return TOO_LARGE;
}

/* Sorting gives way to the online method, which needs less for a repetitive text. */
static int
fill_graph(struct cdawg *graph, const struct text *text, const struct cdawg_plan *plan,
    struct allowance *allowance)
{
	int result = list_fragments(graph, text);

	if (result)
		return result;
	result = plan->method == CDAWG_SORTED
	    ? outcome(build_sorted(graph, text, plan->order_suffixes, allowance), graph, allowance)
	    : UNSUITED;
	if (result <= 0)
		return result;
	struct allowance online = *allowance;

	if (online_bytes(graph, allowance->nodes, allowance->edges) / 2 <= allowance->bytes &&
	    (result = outcome(build_online(graph, text, &online), graph, &online)) <= 0)
		return result ? result : store_counts(graph);
	if (result == TOO_LARGE && (online.needed == 0 || plan->spare_edges)) {
		allowance->needed = online.needed;
		return result;
	}
	return estimate_need(graph, text, plan, &online, allowance);
}

static int
build_of(
    const struct text *text, const struct cdawg_plan *plan, struct cdawg **graph, uint64_t *needed)
{
	uint64_t in_use = text_span(text) < SMALL_TEXT ? 0 : budget_used();
	struct allowance allowance = {.bytes = budget_cap() - min_u64(in_use, budget_cap()),
	    .spare_edges = plan->spare_edges};

	if (!(*graph = graph_new(plan->threads)))
		return -1;
	(*graph)->letter_bits = alphabet_bits(&text->alphabet);
	int result = fill_graph(*graph, text, plan, &allowance);

	*needed = allowance.needed ? in_use + allowance.needed : 0;
	if (result) {
		cdawg_free(*graph);
		*graph = NULL;
	}
	return result;
}

static int
append_reversed(struct text *reversed, const struct text *text, uint64_t start, uint64_t end)
{
	uint8_t codes[REVERSAL_CHUNK * CODE_SIZE_MAX];

	while (end > start) {
		size_t count = min_u64(end - start, REVERSAL_CHUNK);

		end -= count;
		text_unpack(text, end, count, codes);
		reverse_codes(codes, text->bits, count);
		if (text_append_codes(reversed, codes, count))
			return -1;
	}
	return 0;
}

/* Each strand of the result is the same strand of the text, backwards. */
static int
reverse_text(struct text *reversed, const struct text *text)
{
	struct cdawg list = {0};
	uint64_t size = text->layout.size;
	int result = text_clear_like(reversed, text) || text_reserve(reversed, size)
	    ? -1
	    : list_fragments(&list, text);

	for (size_t i = list.fragment_count >> text->both_strands; !result && i-- > 0;) {
		uint64_t start = list.fragments[i].start, end = start + list.fragments[i].length;

		if (text_append_breaks(reversed, size - end - reversed->layout.size) ||
		    append_reversed(reversed, text, start, end))
			result = -1;
	}
	free(list.fragments);
	return result ? result : text_append_breaks(reversed, size - reversed->layout.size);
}

/* Gives the fragments of the reversed text their places in the text itself. */
static void
unreverse_fragments(struct cdawg *graph, const struct text *text)
{
	size_t each = graph->fragment_count >> text->both_strands;

	for (unsigned strand = 0; each && strand <= text->both_strands; strand++) {
		struct fragment *fragments = graph->fragments + strand * each;

		for (size_t i = 0; i < each; i++)
			fragments[i].start = (2 * strand + 1) * text->layout.size -
			    fragments[i].start - fragments[i].length;
		for (size_t i = 0; i < each / 2; i++) {
			struct fragment kept = fragments[i];

			fragments[i] = fragments[each - 1 - i];
			fragments[each - 1 - i] = kept;
		}
	}
}

static int
build_reversed(
    const struct text *text, const struct cdawg_plan *plan, struct cdawg **graph, uint64_t *needed)
{
	struct text reversed;
	int result = text_init(&reversed) ? -1 : reverse_text(&reversed, text);

	if (!result)
		result = build_of(&reversed, plan, graph, needed);
	if (!result) {
		(*graph)->subject.reversed = true;
		unreverse_fragments(*graph, text);
	}
	text_free(&reversed);
	return result;
}

/* The reversed text's edges are this one's left extensions, which the forward graph can count. */
static int
build_smaller(
    const struct text *text, const struct cdawg_plan *plan, struct cdawg **graph, uint64_t *needed)
{
	int result = build_of(text, plan, graph, needed);
	uint64_t left_edges;

	/* Two strands have as many left extensions as right ones. */
	if (result < 0 || text->both_strands)
		return result;
	if (result == 0) {
		if (!(left_edges = (*graph)->left_extensions) &&
		    derive_left_extensions(*graph, &left_edges))
			return -1;
		if ((double)left_edges >= CLEARLY_SMALLER * (*graph)->edge_count)
			return 0;
		cdawg_free(*graph);
		*graph = NULL;
	}
	const uint64_t forward_need = *needed;

	if ((result = build_reversed(text, plan, graph, needed)) > 0 && forward_need &&
	    *needed > forward_need)
		*needed = forward_need;
	return result;
}

/* The k-mers of a wide alphabet are too short to tell how repetitive a text is. */
static int
choose_method(const struct text *text, enum cdawg_method *method)
{
	double novelty = text_span(text) >= SMALL_TEXT;

	if (novelty > 0 && !bits_are_wide(text->bits) &&
	    estimate_novelty(text, ONLINE_NOVELTY, &novelty))
		return -1;
	*method = novelty > ONLINE_NOVELTY ? CDAWG_SORTED : CDAWG_ONLINE;
	return 0;
}

int
cdawg_build(
    const struct text *text, const struct cdawg_plan *plan, struct cdawg **graph, uint64_t *needed)
{
	struct cdawg_plan chosen = *plan;
	int result;

	*graph = NULL;
	*needed = 0;
	if (bits_are_wide(text->bits))
		chosen.order_suffixes = order_suffixes_by_array;
	if (plan->method == CDAWG_BY_SAMPLE && choose_method(text, &chosen.method))
		return -1;
	if (plan->direction == CDAWG_AUTO)
		result = build_smaller(text, &chosen, graph, needed);
	else if (plan->direction == CDAWG_REVERSE)
		result = build_reversed(text, &chosen, graph, needed);
	else
		result = build_of(text, &chosen, graph, needed);
	if (result) {
		cdawg_free(*graph);
		*graph = NULL;
		return result;
	}
	(*graph)->subject = (struct cdawg_subject){.both_strands = text->both_strands,
	    .reversed = (*graph)->subject.reversed,
	    .per_record = plan->per_record,
	    .labels = plan->labels,
	    .layout = &text->layout};
	alphabet_copy(&(*graph)->subject.alphabet, &text->alphabet);
	(*graph)->text = text;
	(*graph)->verified = true;
	return 0;
}

int
cdawg_refuse(uint64_t needed)
{
	if (!needed)
		return fail("the CDAWG would have over %" PRIu32
			    " edges; split the input, or list its words with --engine sort",
		    GRAPH_SIZE_MAX);
	return budget_refuse(
	    needed + needed / 16, "the CDAWG", "list the words with --engine sort");
}
