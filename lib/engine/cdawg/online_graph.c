/* Turns the online method's graph into a stored one: numbers its nodes, and gathers their rules. */
#include "engine/cdawg/builders.h"

#include <stdlib.h>

enum { DIGIT_BITS = 8, DIGITS = 1 << DIGIT_BITS, FEW_PAIRS = 48 };

struct pair {
	uint64_t key;
	struct step item;
};

struct finish {
	struct online_graph *growing;
	uint32_t *order;    /* the online graph's node for each of the graph's */
	uint32_t *number;   /* the graph's node for each of the online graph's */
	uint32_t *rule_end; /* by the graph's node */
	struct pair *pairs;
};

uint64_t
online_graph_finish_bytes(uint64_t nodes, uint64_t edges)
{
	return 3 * nodes * sizeof(uint32_t) + max_u64(2 * nodes, edges) * sizeof(struct pair);
}

static void
insertion_sort(struct pair *pairs, size_t count)
{
	for (size_t i = 1; i < count; i++) {
		struct pair pair = pairs[i];
		size_t place = i;

		for (; place > 0 && pairs[place - 1].key > pair.key; place--)
			pairs[place] = pairs[place - 1];
		pairs[place] = pair;
	}
}

static void
deal_by_digit(const struct pair *from, struct pair *to, size_t count, unsigned shift)
{
	uint32_t next[DIGITS + 1] = {0};

	for (size_t i = 0; i < count; i++)
		next[(from[i].key >> shift) % DIGITS + 1]++;
	for (size_t digit = 1; digit < DIGITS; digit++)
		next[digit] += next[digit - 1];
	for (size_t i = 0; i < count; i++)
		to[next[(from[i].key >> shift) % DIGITS]++] = from[i];
}

/* Stable.  No key is above `largest`. */
static int
sort_pairs(struct pair *pairs, size_t count, uint64_t largest)
{
	if (count <= FEW_PAIRS) {
		insertion_sort(pairs, count);
		return 0;
	}
	struct pair *spare = array_new(count, sizeof(*spare)), *from = pairs;

	if (!spare)
		return -1;
	for (unsigned shift = 0; largest >> shift; shift += DIGIT_BITS) {
		struct pair *to = from == pairs ? spare : pairs;

		deal_by_digit(from, to, count, shift);
		from = to;
	}
	if (from != pairs)
		memcpy(pairs, from, count * sizeof(*pairs));
	free(spare);
	return 0;
}

static int
by_letter(const void *first, const void *second)
{
	const struct online_edge *a = first, *b = second;

	return (a->letter > b->letter) - (a->letter < b->letter);
}

static void
sort_hash_tables(const struct online_graph *growing)
{
	for (struct online_node *node = growing->nodes; node < growing->nodes + growing->node_count;
	     node++) {
		struct online_edge *edges = online_edges(growing, node);

		if (node->degree <= SORTED_EDGES)
			continue;
		for (uint32_t i = 0, kept = 0; kept < node->degree; i++)
			if (edges[i].length)
				edges[kept++] = edges[i];
		qsort(edges, node->degree, sizeof(*edges), by_letter);
	}
}

/* A walk of the longest-path tree meets the repeats in the order of their letters. */
static void
list_nodes(const struct online_graph *growing, uint32_t *stack, struct pair *pairs)
{
	struct online_node *nodes = growing->nodes;
	size_t depth = 0;

	for (stack[depth++] = ROOT; depth;) {
		struct online_node *node = &nodes[stack[--depth]];
		const struct online_edge *edges = online_edges(growing, node);

		*pairs++ = (struct pair){node->length, {.node = stack[depth]}};
		for (unsigned i = 0; i < node->degree; i++)
			__builtin_prefetch(&nodes[edges[i].target]);
		for (unsigned i = node->degree; i-- > 0;) {
			const struct online_node *target = &nodes[edges[i].target];

			if (node->length + edges[i].length == target->length && !target->unique)
				stack[depth++] = edges[i].target;
		}
	}
	for (uint32_t i = 0; i < growing->node_count; i++)
		if (nodes[i].unique)
			*pairs++ = (struct pair){nodes[i].length, {.node = i}};
}

static int
number_nodes(struct finish *finish, uint64_t longest)
{
	uint32_t count = finish->growing->node_count;

	if (bits_are_wide(finish->growing->text->bits))
		sort_hash_tables(finish->growing);
	list_nodes(finish->growing, finish->order, finish->pairs);
	if (sort_pairs(finish->pairs, count, longest))
		return -1;
	for (uint32_t i = 0; i < count; i++) {
		finish->order[i] = finish->pairs[i].item.node;
		finish->number[finish->order[i]] = i;
	}
	return 0;
}

/* Gives the suffix links and the edges' targets their numbers in the graph. */
static void
renumber(struct finish *finish)
{
	const struct online_graph *growing = finish->growing;
	struct online_node *nodes = growing->nodes;

	for (uint32_t i = 0; i < growing->node_count; i++) {
		const struct online_node *ahead = &nodes[index_ahead(i, growing->node_count)];
		struct online_node *node = &nodes[i];
		struct online_edge *edges = online_edges(growing, node);

		__builtin_prefetch(&nodes[ahead->suffix_link]);
		__builtin_prefetch(&finish->number[ahead->suffix_link]);
		for (unsigned j = 0; j < OWN_EDGES; j++)
			__builtin_prefetch(&finish->number[ahead->own[j].target]);
		if (i != ROOT)
			node->left_letter = text_code(growing->text,
						node->end - nodes[node->suffix_link].length - 1) &
			    (WIDE_LETTERS - 1);
		node->suffix_link = finish->number[node->suffix_link];
		for (unsigned j = 0; j < node->degree; j++)
			edges[j].target = finish->number[edges[j].target];
	}
}

/* Deals the edges to their targets, with keys that fall as the strings that they bring grow. */
static void
gather_rules(struct finish *finish, uint64_t longest)
{
	const struct online_graph *growing = finish->growing;
	uint32_t *next = finish->rule_end;

	for (uint32_t i = 0; i < growing->node_count; i++)
		for (unsigned j = 0; j < growing->nodes[i].degree; j++)
			next[online_edges(growing, &growing->nodes[i])[j].target + 1]++;
	for (uint32_t i = 0; i < growing->node_count; i++)
		next[i + 1] += next[i];
	for (uint32_t i = 0; i < growing->node_count; i++) {
		struct online_node *node = &growing->nodes[i];
		const struct online_edge *edges = online_edges(growing, node);

		for (unsigned j = 0; j < OWN_EDGES; j++)
			__builtin_prefetch(&next[growing->nodes[index_ahead(i, growing->node_count)]
						     .own[j]
						     .target]);
		for (unsigned j = 0; j < node->degree; j++)
			finish->pairs[next[edges[j].target]++] =
			    (struct pair){longest - node->length - edges[j].length,
				{finish->number[i], edges[j].letter}};
	}
}

static int
add_nodes(const struct finish *finish, struct cdawg *graph)
{
	const struct online_graph *growing = finish->growing;

	if (graph_allocate(graph, growing->node_count, growing->edge_count))
		return -1;
	numbers_append(&graph->first_edges, 0);
	for (uint32_t i = 0, first = 0; i < growing->node_count; first = finish->rule_end[i++]) {
		const struct online_node *node = &growing->nodes[finish->order[i]];
		struct pair *rule = finish->pairs + first;
		const size_t size = finish->rule_end[i] - first;

		__builtin_prefetch(
		    &growing->nodes[finish->order[index_ahead(i, growing->node_count)]]);
		if (sort_pairs(rule, size, graph->longest))
			return -1;
		for (size_t j = 0; j < size; j++)
			numbers_append(&graph->rules, pack_step(graph, rule[j].item));
		numbers_append(&graph->lengths, node->length);
		numbers_append(&graph->suffix_links,
		    pack_step(graph, (struct step){node->suffix_link, node->left_letter}));
		numbers_append(&graph->first_edges, finish->rule_end[i]);
	}
	for (size_t i = 0; i < graph->fragment_count; i++)
		graph->fragments[i].node = finish->number[graph->fragments[i].node];
	return 0;
}

int
online_graph_finish(struct online_graph *growing, struct cdawg *graph)
{
	uint32_t nodes = growing->node_count;
	struct finish finish = {.growing = growing};
	int result = -1;

	if ((finish.order = array_new(nodes, sizeof(*finish.order))) &&
	    (finish.number = array_new(nodes, sizeof(*finish.number))) &&
	    (finish.rule_end = array_new(nodes + 1, sizeof(*finish.rule_end))) &&
	    (finish.pairs = array_new(growing->edge_count + 1, sizeof(*finish.pairs))) &&
	    !number_nodes(&finish, graph->longest)) {
		renumber(&finish);
		gather_rules(&finish, graph->longest);
		result = add_nodes(&finish, graph);
	}
	free(finish.order);
	free(finish.number);
	free(finish.rule_end);
	free(finish.pairs);
	return result;
}
