/*
 * Matching statistics on the graph.  The match is the longest end of what has been read that the
 * text has.  When the next letter b cannot follow it, suffix links shorten it until b can, to some
 * u that the target has after a.  Then au and ub occur and aub does not.  A link is paid for by a
 * letter that was added.
 *
 * A match that ends inside an edge is followed by the same letter after it has been shortened,
 * until it comes to a node.  So labels are only ever read from their start.
 */
#include <stdlib.h>

#include "engine/cdawg/private.h"

/* A label is spelled in pieces that double, since most are soon left. */
enum { PIECE_LEAST = 4, PIECE_MOST = 1 << 12 };

/* Positions count the letters of the stretch in the graph's direction. */
struct matcher {
	struct derivation derivation;
	const struct cdawg *graph;
	const struct cdawg_target *target;
	uint64_t start, size;

	/*
	 * The match is a string of `node` that starts at `first`, and then the letters from `from`
	 * to `at`.
	 */
	uint32_t node;
	uint64_t first, from, at;
};

uint64_t
cdawg_matching_memory(const struct cdawg *graph)
{
	const uint64_t an_edge = sizeof(struct out_edge) + codes_size(graph->letter_bits, 1) +
	    divide_up(bit_width(graph->longest), 8);

	return sizeof(uint32_t) * 4 * graph->node_count + graph->edge_count * an_edge;
}

int64_t
cdawg_prepare_matching(struct cdawg *graph)
{
	return cdawg_verify(graph) || graph_need_paths(graph, false) || graph_need_grammar(graph) ||
		graph_need_jumps(graph)
	    ? -1
	    : (int64_t)graph->longest;
}

/* The graph's code; for a letter that it lacks, one that no edge has. */
ALWAYS_INLINE uint32_t
letter_at(const struct matcher *matcher, uint64_t at)
{
	return (uint32_t)matcher->target->codes[text_code(matcher->target->text,
	    position_within(matcher->graph, matcher->start, matcher->size, at, 1))];
}

ALWAYS_INLINE const struct out_edge *
edge_for(const struct matcher *matcher, uint64_t at)
{
	return find_child(&matcher->graph->children, matcher->node, letter_at(matcher, at));
}

/* From a node: follows an edge for as long as its label agrees with the target. */
static int
follow(struct matcher *matcher, struct out_edge out)
{
	const struct cdawg *graph = matcher->graph;
	const uint64_t length = label_length(graph, matcher->node, out),
		       end = min_u64(matcher->at + length, matcher->size);
	const uint64_t label = node_length(graph, out.target) - length;
	uint8_t codes[PIECE_MOST * CODE_SIZE_MAX];

	matcher->at++;
	for (uint64_t piece = PIECE_LEAST; matcher->at < end;
	     piece = min_u64(2 * piece, PIECE_MOST)) {
		const uint64_t count = min_u64(piece, end - matcher->at);

		if (grammar_spell(graph, &matcher->derivation, out.target,
			label + matcher->at - matcher->from, count, codes))
			return -1;
		for (uint64_t i = 0; i < count; i++, matcher->at++)
			if (code_get(codes, graph->letter_bits, i) !=
			    letter_at(matcher, matcher->at))
				return 0;
	}
	if (matcher->at - matcher->from == length) {
		matcher->node = out.target;
		matcher->from = matcher->at;
	}
	return 0;
}

/* Takes the next shorter match that its node does not stand for, and goes down whole edges. */
static void
shorten(struct matcher *matcher)
{
	const struct cdawg *graph = matcher->graph;

	matcher->from += matcher->node == ROOT;
	matcher->node = suffix_link(graph, matcher->node).node;
	matcher->first = matcher->from - node_length(graph, matcher->node);
	while (matcher->from < matcher->at) {
		const struct out_edge *out = edge_for(matcher, matcher->from);
		const uint64_t length = label_length(graph, matcher->node, *out);

		if (length > matcher->at - matcher->from)
			return;
		matcher->from += length;
		matcher->node = out->target;
	}
}

/* The word from `first` to the letter at hand. */
static int
report_word(const struct matcher *matcher, uint64_t first, const struct out_edge *out)
{
	const uint64_t length = matcher->at + 1 - first;

	return matcher->target->function(matcher->target->context,
	    position_within(matcher->graph, matcher->start, matcher->size, first, length), length,
	    out ? (uint64_t)out->edge << WIDE_BITS | letter_at(matcher, first) : 0);
}

static int
match_all(struct matcher *matcher)
{
	for (bool shortened = false; matcher->at < matcher->size;) {
		const struct out_edge *out =
		    matcher->from == matcher->at ? edge_for(matcher, matcher->at) : NULL;

		if (!out && matcher->first < matcher->at) {
			shorten(matcher);
			shortened = true;
			continue;
		}
		if (out ? (shortened && report_word(matcher, matcher->first - 1, out)) ||
			    follow(matcher, *out)
			: report_word(matcher, matcher->at, NULL))
			return -1;
		if (!out)
			matcher->first = matcher->from = ++matcher->at;
		shortened = false;
	}
	return 0;
}

int
cdawg_match(
    const struct cdawg *graph, const struct cdawg_target *target, uint64_t start, uint64_t end)
{
	struct matcher matcher = {
	    .graph = graph, .target = target, .start = start, .size = end - start};
	int result = match_all(&matcher);

	free(matcher.derivation.rests);
	return result;
}
