/*
 * Type 4 (Lemma 17): a x^i u y^j b, for two vertices that no edge joins although the reach of each
 * is at least the exponent of the other.
 */
#include "engine/rle/private.h"

/* With more pairs of vertices than this, a count does not list them. */
enum { FEW_PAIRS = 64 };

/* The number of right vertices whose exponents are below `bound`. */
static uint32_t
rights_below(const struct bigraph *graph, uint64_t bound)
{
	uint32_t low = 0, high = bound ? graph->right_count : 0;

	while (low < high) {
		uint32_t middle = low + (high - low) / 2;

		if (graph->rights[middle].exponent < bound)
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

static uint64_t
excess(uint64_t a, uint64_t b)
{
	return a > b ? a - b : 0;
}

/* The least and greatest j that a left vertex's reach and the length bounds allow. */
static uint64_t
least_tail(const struct bigraph *graph, const struct vertex *left, const struct query *query)
{
	return excess(query->min_length, left->exponent + graph->core_length + 2);
}

static uint64_t
greatest_tail(const struct bigraph *graph, const struct vertex *left, const struct query *query)
{
	return min_u64(
	    left->reach, excess(query->max_length, left->exponent + graph->core_length + 2));
}

/* The first right vertex from `index` on that has not been dropped: a union-find over `work`. */
static inline uint32_t
next_kept(struct vertex *rights, uint32_t index)
{
	while (rights[index].work != index)
		index = rights[index].work = rights[rights[index].work].work;
	return index;
}

/*
 * Algorithm 1.  The left exponents ascend, so a right vertex that falls short is dropped for good.
 */
static int
list_words(struct bigraph *graph, struct run_emitter *out)
{
	const struct query *query = out->emitter->query;
	struct vertex *rights = graph->rights;
	uint32_t count = graph->right_count;

	for (uint32_t r = 0; r <= count; r++)
		rights[r].work = r;
	for (uint32_t l = 0; l < graph->left_count; l++) {
		const struct vertex *left = &graph->lefts[l];
		uint32_t edge = l ? left[-1].edges_end : 0;
		uint64_t greatest = greatest_tail(graph, left, query);

		if (left->letter == RUN_BREAK)
			continue;
		for (uint32_t r = rights_below(graph, least_tail(graph, left, query));
		     (r = next_kept(rights, r)) < count && rights[r].exponent <= greatest; r++) {
			if (rights[r].reach < left->exponent || rights[r].letter == RUN_BREAK) {
				rights[r].work = r + 1;
				continue;
			}
			while (edge + 1 < left->edges_end && graph->edges[edge].right < r)
				edge++;
			struct run_word word =
			    bigraph_word(graph, left, rights[r].exponent, rights[r].letter);

			if (graph->edges[edge].right != r && run_word_emit(out, &word))
				return -1;
		}
	}
	return 0;
}

/* A Fenwick tree over `work`, from number 1, counts the right vertices that have been admitted. */
static uint32_t
admitted_below(const struct bigraph *graph, uint32_t end)
{
	uint32_t count = 0;

	for (; end > 0; end &= end - 1)
		count += graph->rights[end].work;
	return count;
}

static void
admit(struct bigraph *graph, uint32_t index)
{
	if (graph->rights[index].letter == RUN_BREAK ||
	    admitted_below(graph, index + 1) > admitted_below(graph, index))
		return;
	for (uint64_t at = index + 1; at <= graph->right_count; at += at & -at)
		graph->rights[at].work++;
}

static uint32_t
words_of_left(const struct bigraph *graph, uint32_t index, const struct query *query)
{
	const struct vertex *left = &graph->lefts[index];
	uint32_t first = rights_below(graph, least_tail(graph, left, query));
	uint32_t end = rights_below(graph, greatest_tail(graph, left, query) + 1);

	if (left->letter == RUN_BREAK || first >= end)
		return 0;
	uint32_t words = admitted_below(graph, end) - admitted_below(graph, first);

	for (uint32_t edge = index ? left[-1].edges_end : 0; edge < left->edges_end; edge++) {
		uint32_t right = graph->edges[edge].right;

		words -= right >= first && right < end && graph->rights[right].letter != RUN_BREAK;
	}
	return words;
}

/* Sweeps the left exponents downwards, admitting the right vertices that reach each. */
static uint64_t
count_words(struct bigraph *graph, const struct query *query)
{
	uint32_t edge = graph->lefts[graph->left_count - 1].edges_end;
	uint64_t words = 0;

	for (uint32_t r = 0; r <= graph->right_count; r++)
		graph->rights[r].work = 0;
	for (uint32_t l = graph->left_count; l--;) {
		for (; edge > 0 &&
		     graph->rights[graph->edges[edge - 1].right].reach >= graph->lefts[l].exponent;
		     edge--)
			admit(graph, graph->edges[edge - 1].right);
		words += words_of_left(graph, l, query);
	}
	return words;
}

int
bigraph_type_4(struct bigraph *graph, struct run_emitter *out)
{
	if ((uint64_t)graph->left_count * graph->right_count > FEW_PAIRS &&
	    run_emitter_takes_total(out))
		return run_emit_total(out, count_words(graph, out->emitter->query));
	return list_words(graph, out);
}
