/*
 * Type 5 with two runs or more in the middle (Lemma 4).  A vertex gives at most one word: itself
 * and the core, with one letter more on the far side than it reaches.  That word is minimal if some
 * vertex whose exponent is no less reaches farther.  Words that outgrow both sides lie between the
 * steps of the staircase that the farthest reaches make.
 */
#include "engine/rle/private.h"

/*
 * The first of the vertices, up to `end`, that have the last one's exponent.  Updates `farthest`.
 */
static inline const struct vertex *
take_level(const struct vertex *vertices, const struct vertex *end, const struct vertex **farthest)
{
	const struct vertex *first = end;

	while (first > vertices && first[-1].exponent == end[-1].exponent)
		if ((--first)->reach > (*farthest)->reach)
			*farthest = first;
	return first;
}

static int
emit_lefts(const struct bigraph *graph, struct run_emitter *out)
{
	const struct vertex *end = graph->lefts + graph->left_count, *farthest = end - 1;
	unsigned last_letter = out->text->letters[farthest->run + graph->core_runs];

	for (const struct vertex *first; end > graph->lefts; end = first) {
		first = take_level(graph->lefts, end, &farthest);
		for (const struct vertex *left = first; left < end; left++) {
			struct run_word word = bigraph_word(graph, left, left->reach, last_letter);

			if (left->reach < farthest->reach && left->letter != RUN_BREAK &&
			    run_word_emit(out, &word))
				return -1;
		}
	}
	return 0;
}

/* The word x^head u y^tail and a letter, at the edge that gives a right vertex its reach. */
static int
emit_at(const struct bigraph *graph, struct run_emitter *out, const struct vertex *right,
    uint64_t head, uint64_t tail, unsigned letter)
{
	struct run_word word = {head, tail, right->run - 1, right->run + graph->core_runs, letter};

	return run_word_emit(out, &word);
}

static int
emit_rights(const struct bigraph *graph, struct run_emitter *out)
{
	const struct vertex *end = graph->rights + graph->right_count, *farthest = end - 1;
	unsigned last_letter = out->text->letters[farthest->run + graph->core_runs];

	for (const struct vertex *first; end > graph->rights; end = first) {
		const struct vertex *step = farthest;

		first = take_level(graph->rights, end, &farthest);
		if (farthest->exponent < step->exponent &&
		    emit_at(graph, out, farthest, step->reach + 1, farthest->exponent, last_letter))
			return -1;
		for (const struct vertex *right = first; right < end; right++)
			if (right->reach < farthest->reach && right->letter != RUN_BREAK &&
			    emit_at(graph, out, farthest, right->reach + 1, right->exponent,
				right->letter))
				return -1;
	}
	return 0;
}

int
bigraph_type_5(const struct bigraph *graph, struct run_emitter *out)
{
	return emit_lefts(graph, out) ? -1 : emit_rights(graph, out);
}
