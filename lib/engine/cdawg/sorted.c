/*
 * Builds a graph from the arcs of its maximal repeats: sorts them, numbers the nodes, and fills the
 * arrays.
 */
#include <stdlib.h>

#include "algo/number_sort.h"
#include "base/machine.h"
#include "base/progress.h"
#include "base/tasks.h"
#include "engine/cdawg/builders.h"

/* Nodes of fewer letters than this are numbered by counting, and the others by sorting. */
enum { SHORT_NODES = 1 << 16 };

enum { RUN_INDEX_SHIFT = 12 };

/* Where a node's suffix link is among the arcs.  Its rule comes just before that. */
struct rule_place {
	uint32_t link;
	uint32_t edges; /* at first its parent; then those of its rule; then of all up to it */
};

/* The arcs up to `end`, from the last run's, are of nodes with this many occurrences. */
struct arc_run {
	uint32_t end, count;
};

struct assembly {
	struct cdawg *graph;
	const struct text *text;
	struct repeats repeats; /* the sinks join them */
	uint32_t root;          /* among those */

	/* The arcs of the repeats, and from `sink_arcs` on those of the fragments. */
	struct pages arc_pages;
	uint64_t *arcs;
	size_t arc_count, sink_arcs;
	struct arc_run *runs;
	size_t run_count, run_capacity;
	uint32_t *run_index; /* the run at every 2^RUN_INDEX_SHIFT arcs */

	uint32_t *short_ends; /* the number after the last node of each length */
	uint64_t *long_nodes; /* a length above a repeat, ascending */
	size_t long_count;
	struct rule_place *places; /* by number */
};

uint64_t
sorted_bytes(const struct cdawg *graph, uint64_t nodes, uint64_t edges, uint64_t largest_list)
{
	const uint64_t rules = edges * (bit_width(nodes) + graph->letter_bits) / 8;
	const uint64_t kept = (nodes + edges) * sizeof(uint64_t) + nodes * sizeof(struct repeat);

	return kept +
	    max_u64(largest_list * sizeof(uint64_t),
		nodes * sizeof(struct rule_place) + graph_bytes(graph, nodes, edges) / 2 +
		    rules / 2);
}

ALWAYS_INLINE uint32_t
arc_position(uint64_t arc)
{
	return (uint32_t)(arc >> ARC_POSITION_SHIFT);
}

static int
end_run(struct assembly *assembly, uint64_t count)
{
	if (RESERVE(assembly->runs, assembly->run_capacity, assembly->run_count + 1))
		return -1;
	assembly->runs[assembly->run_count++] =
	    (struct arc_run){(uint32_t)assembly->arc_count, (uint32_t)count};
	return 0;
}

static int
sort_frequent_arcs(struct assembly *assembly, struct arc_list *list)
{
	uint64_t *sorted = memory_alloc(2 * list->count, sizeof(*sorted));
	int result = sorted ? 0 : -1;

	if (sorted)
		sort_tuples(list->arcs, sorted, sorted + list->count, list->count / 2, 2);
	for (size_t i = 0; !result && i < list->count; i += 2) {
		assembly->arcs[assembly->arc_count++] = sorted[i + 1];
		if (i + 2 == list->count || sorted[i + 2] != sorted[i])
			result = end_run(assembly, sorted[i]);
	}
	free(sorted);
	arc_list_free(list);
	return result;
}

static int
sort_list(struct assembly *assembly, size_t count)
{
	struct arc_list *list = &assembly->repeats.lists[count];

	if (list->count == 0)
		return 0;
	if (sort_numbers_apart(list->arcs, assembly->arcs + assembly->arc_count, list->count,
		ARC_POSITION_SHIFT + bit_width(text_span(assembly->text)),
		assembly->graph->threads))
		return -1;
	assembly->arc_count += list->count;
	arc_list_free(list);
	return end_run(assembly, count);
}

static int
sort_arcs(struct assembly *assembly)
{
	struct repeats *repeats = &assembly->repeats;

	if (pages_reserve(&assembly->arc_pages,
		repeats->edge_count + repeats->count + assembly->graph->fragment_count,
		sizeof(uint64_t), PAGES_PREFIX))
		return -1;
	assembly->arcs = assembly->arc_pages.data;
	if (sort_frequent_arcs(assembly, &repeats->lists[0]))
		return -1;
	for (size_t count = ARC_LISTS - 1; count > 0; count--) {
		assembly->sink_arcs = assembly->arc_count;
		if (sort_list(assembly, count))
			return -1;
	}
	const size_t entries = (assembly->arc_count >> RUN_INDEX_SHIFT) + 1;

	if (!(assembly->run_index = memory_alloc(entries, sizeof(*assembly->run_index))))
		return -1;
	for (size_t i = 0, run = 0; i < entries; assembly->run_index[i++] = (uint32_t)run)
		while (run + 1 < assembly->run_count &&
		    assembly->runs[run].end <= i << RUN_INDEX_SHIFT)
			run++;
	return 0;
}

/*
 * The last arc of a fragment, whose first is at `first`.  If that is the same, the fragment
 * repeats.
 */
static size_t
fragment_link(const struct assembly *assembly, const struct fragment *fragment, size_t first)
{
	return first +
	    count_below(assembly->arcs + first,
		min_u64(assembly->arc_count - first, fragment->length + 1),
		(fragment->start + fragment->length) << ARC_POSITION_SHIFT) -
	    1;
}

/* Gives each fragment its repeat, which is a new one if it occurs once. */
static int
add_sinks(struct assembly *assembly)
{
	struct repeats *repeats = &assembly->repeats;
	const struct cdawg *graph = assembly->graph;
	const uint32_t first_sink = (uint32_t)repeats->count;

	if (pages_reserve(&repeats->pages, repeats->count + graph->fragment_count,
		sizeof(*repeats->items), PAGES_DENSE))
		return -1;
	repeats->items = repeats->pages.data;
	for (size_t i = 0, first = assembly->sink_arcs, link; i < graph->fragment_count;
	     i++, first = link + 1) {
		struct fragment *fragment = &graph->fragments[i];

		link = fragment_link(assembly, fragment, first);
		fragment->node =
		    link == first ? (uint32_t)assembly->arcs[link] : (uint32_t)repeats->count;
		if (link > first)
			repeats->items[repeats->count++] =
			    (struct repeat){(uint32_t)fragment->length, .parent = NO_NODE};
	}
	if (RESERVE(repeats->ranges, repeats->range_capacity, repeats->range_count + 1))
		return -1;
	repeats->ranges[repeats->range_count++] =
	    (struct range){first_sink, (uint32_t)repeats->count};
	return 0;
}

ALWAYS_INLINE void
give_number(const struct assembly *assembly, struct repeat *repeat, uint32_t number)
{
	assembly->places[number].edges = repeat->parent;
	repeat->number = number;
}

/*
 * Numbers the short nodes, and lists the long ones in `order`, whose indexes their keys then hold.
 */
static void
number_short_nodes(struct assembly *assembly, uint32_t *order)
{
	const struct repeats *repeats = &assembly->repeats;

	for (const struct range *range = repeats->ranges;
	     range < repeats->ranges + repeats->range_count; range++)
		for (uint32_t i = range->first; i < range->end; i++) {
			struct repeat *repeat = &repeats->items[i];

			if (repeat->length < SHORT_NODES) {
				give_number(
				    assembly, repeat, assembly->short_ends[repeat->length]++);
				continue;
			}
			order[assembly->long_count] = i;
			assembly->long_nodes[assembly->long_count] =
			    (uint64_t)repeat->length << 32 | assembly->long_count;
			assembly->long_count++;
		}
}

static int
number_nodes(struct assembly *assembly)
{
	const struct repeats *repeats = &assembly->repeats;
	uint32_t *next = assembly->short_ends = memory_zeroed(SHORT_NODES + 2, sizeof(*next));

	if (!next)
		return -1;
	for (size_t i = 0; i < repeats->count; i++)
		next[min_u64(repeats->items[i].length, SHORT_NODES) + 1]++;
	for (size_t length = 0; length < SHORT_NODES; length++)
		next[length + 1] += next[length];
	const uint32_t long_count = next[SHORT_NODES + 1];
	uint32_t *order = memory_alloc(long_count, sizeof(*order));

	if (!order ||
	    !(assembly->long_nodes = memory_alloc((size_t)2 * long_count, sizeof(uint64_t))) ||
	    !(assembly->places = array_new(repeats->count, sizeof(*assembly->places)))) {
		free(order);
		return -1;
	}
	number_short_nodes(assembly, order);
	sort_numbers(assembly->long_nodes, assembly->long_nodes + long_count, long_count);
	for (uint32_t i = 0; i < assembly->long_count; i++)
		give_number(assembly, &repeats->items[order[(uint32_t)assembly->long_nodes[i]]],
		    next[SHORT_NODES] + i);
	free(order);
	return 0;
}

/* Neighbouring tasks look at each other's arcs, for a bit that does not change. */
ALWAYS_INLINE bool
ends_rule(const uint64_t *arc)
{
	return __atomic_load_n(arc, __ATOMIC_RELAXED) & ARC_LINK;
}

/*
 * Tells the repeats whose rules start in a task's arcs where those are, and gives each primary edge
 * its source.
 */
static int
place_rules(void *context, size_t task, unsigned thread)
{
	const struct assembly *assembly = context;
	const struct repeat *repeats = assembly->repeats.items;
	const struct range own = task_range(task, (uint32_t)assembly->sink_arcs);
	uint32_t starts[TASK_SIZE + 1], numbers[TASK_SIZE], count = 0, at = own.first;
	uint64_t *arcs = assembly->arcs;

	(void)thread;
	for (; at < own.end; at++) {
		starts[count] = at;
		count += at == 0 || ends_rule(arcs + at - 1);
	}
	while (count && !ends_rule(arcs + at - 1))
		at++;
	starts[count] = at;
	for (uint32_t i = 0; i < count; i++) {
		__builtin_prefetch(&repeats[(uint32_t)arcs[starts[index_ahead(i, count)]]]);
		numbers[i] = repeats[(uint32_t)arcs[starts[i]]].number;
	}
	for (uint32_t i = 0; i < count; i++) {
		struct rule_place *place = &assembly->places[numbers[i]];

		__builtin_prefetch(&assembly->places[numbers[index_ahead(i, count)]], 1);
		__atomic_store_n(arcs + starts[i], (arcs[starts[i]] & high_bits(32)) | place->edges,
		    __ATOMIC_RELAXED);
		*place = (struct rule_place){starts[i + 1] - 1, starts[i + 1] - 1 - starts[i]};
	}
	return 0;
}

static int
place_nodes(struct assembly *assembly)
{
	struct cdawg *graph = assembly->graph;

	if (tasks_run(
		graph->threads, task_count((uint32_t)assembly->sink_arcs), place_rules, assembly))
		return -1;
	for (size_t i = 0, first = assembly->sink_arcs, link; i < graph->fragment_count;
	     i++, first = link + 1) {
		struct fragment *fragment = &graph->fragments[i];

		link = fragment_link(assembly, fragment, first);
		fragment->node = assembly->repeats.items[fragment->node].number;
		if (link > first)
			assembly->places[fragment->node] =
			    (struct rule_place){(uint32_t)link, (uint32_t)(link - first)};
	}
	assembly->places[ROOT].edges = 0;
	for (size_t node = 1; node < assembly->repeats.count; node++)
		assembly->places[node].edges += assembly->places[node - 1].edges;
	return graph_allocate(
	    graph, (uint32_t)assembly->repeats.count, (uint32_t)assembly->repeats.edge_count);
}

/*
 * Turns arcs into the steps of an array.  An edge's letter follows its source, and a link's is the
 * first.
 */
static int
put_steps(const struct assembly *assembly, struct numbers *steps, uint32_t first, uint64_t *arcs,
    uint32_t count)
{
	const struct repeat *repeats = assembly->repeats.items;
	const struct text *text = assembly->text;

	for (uint32_t i = 0; i < count; i++) {
		const struct repeat source = repeats[(uint32_t)arcs[i]];

		__builtin_prefetch(&repeats[(uint32_t)arcs[index_ahead(i, count)]]);
		arcs[i] =
		    (uint64_t)(arc_position(arcs[i]) + (arcs[i] & ARC_LINK ? 0 : source.length))
			<< 32 |
		    source.number;
	}
	for (uint32_t i = 0; i < count; i++) {
		__builtin_prefetch(text->letters +
		    text_forward(text, arcs[index_ahead(i, count)] >> 32) * text->bits / 8);
		arcs[i] = pack_step(assembly->graph,
		    (struct step){(uint32_t)arcs[i], text_code(text, arcs[i] >> 32)});
	}
	numbers_put(steps, first, arcs, count);
	return 0;
}

static int
fill_rules(void *context, size_t task, unsigned thread)
{
	const struct assembly *assembly = context;
	struct cdawg *graph = assembly->graph;
	const struct rule_place *places = assembly->places;
	const struct range own = task_range(task, graph->edge_count);
	uint64_t arcs[TASK_SIZE] = {0};
	uint32_t node = ROOT;

	(void)thread;
	for (uint32_t count = graph->node_count; count > 1; count -= count / 2)
		node += places[node + count / 2].edges <= own.first ? count / 2 : 0;
	for (uint32_t edge = own.first; edge < own.end; edge++) {
		node += places[node].edges <= edge;
		__builtin_prefetch(
		    assembly->arcs + places[index_ahead(node, graph->node_count)].link);
		arcs[edge - own.first] =
		    assembly->arcs[places[node].link - (places[node].edges - edge)];
	}
	progress_advance(own.end - own.first);
	return put_steps(assembly, &graph->rules, own.first, arcs, own.end - own.first);
}

/* The sinks' edges are most of the arcs, and are done with before the other arrays take memory. */
static void
keep_only_sink_links(struct assembly *assembly)
{
	const struct cdawg *graph = assembly->graph;
	uint32_t kept = (uint32_t)assembly->sink_arcs;

	for (size_t i = 0; i < graph->fragment_count; i++) {
		struct rule_place *place = &assembly->places[graph->fragments[i].node];

		if (place->link >= assembly->sink_arcs) {
			assembly->arcs[kept] = assembly->arcs[place->link];
			place->link = kept++;
		}
	}
	pages_shrink(&assembly->arc_pages, kept * sizeof(uint64_t));
}

static int
fill_links_and_counts(void *context, size_t task, unsigned thread)
{
	const struct assembly *assembly = context;
	struct cdawg *graph = assembly->graph;
	const struct range own = task_range(task, graph->node_count);
	const struct rule_place *places = assembly->places + own.first;
	const uint32_t count = own.end - own.first;
	uint64_t numbers[TASK_SIZE];

	(void)thread;
	for (uint32_t i = 0; i < count; i++) {
		const struct arc_run *run =
		    assembly->runs + assembly->run_index[places[i].link >> RUN_INDEX_SHIFT];

		while (run->end <= places[i].link)
			run++;
		numbers[i] = own.first + i == ROOT ? graph->letter_count : run->count;
	}
	numbers_put(&graph->counts, own.first, numbers, count);
	for (uint32_t i = 0; i < count; i++) {
		__builtin_prefetch(assembly->arcs + places[index_ahead(i, count)].link);
		numbers[i] = own.first + i == ROOT ? ARC_LINK | assembly->root
						   : assembly->arcs[places[i].link];
	}
	return put_steps(assembly, &graph->suffix_links, own.first, numbers, count);
}

static int
fill_lengths_or_first_edges(void *context, size_t task, unsigned thread)
{
	const struct assembly *assembly = context;
	struct cdawg *graph = assembly->graph;
	struct numbers array = task ? graph->lengths : graph->first_edges;
	uint32_t node = 0;

	(void)thread;
	if (task == 0) {
		for (numbers_append(&array, 0); node < graph->node_count; node++)
			numbers_append(&array, assembly->places[node].edges);
		return 0;
	}
	for (uint32_t length = 0; length < SHORT_NODES; length++)
		for (; node < assembly->short_ends[length]; node++)
			numbers_append(&array, length);
	for (size_t i = 0; i < assembly->long_count; i++)
		numbers_append(&array, assembly->long_nodes[i] >> 32);
	return 0;
}

static int
assemble(struct assembly *assembly)
{
	struct cdawg *graph = assembly->graph;

	assembly->root = (uint32_t)assembly->repeats.count - 1;
	progress_phase("building the graph", assembly->repeats.edge_count);
	if (sort_arcs(assembly) || add_sinks(assembly) || number_nodes(assembly) ||
	    place_nodes(assembly) ||
	    tasks_run(graph->threads, task_count(graph->edge_count), fill_rules, assembly))
		return -1;
	keep_only_sink_links(assembly);
	if (tasks_run(
		graph->threads, task_count(graph->node_count), fill_links_and_counts, assembly))
		return -1;
	pages_free(&assembly->arc_pages);
	graph->left_extensions = assembly->repeats.left_extensions;
	return tasks_run(graph->threads, 2, fill_lengths_or_first_edges, assembly);
}

int
build_sorted(struct cdawg *graph, const struct text *text, suffix_orderer *order,
    struct allowance *allowance)
{
	struct assembly assembly = {.graph = graph, .text = text};

	/* An arc has 31 bits for its position. */
	if (text_span(text) > INT32_MAX || graph->fragment_count == 0)
		return UNSUITED;
	int result = repeats_find(&assembly.repeats, graph, text, order, allowance);

	if (!result)
		result = allowance->nodes + allowance->edges > GRAPH_SIZE_MAX ? UNSUITED
									      : assemble(&assembly);
	repeats_free(&assembly.repeats);
	pages_free(&assembly.arc_pages);
	free(assembly.runs);
	free(assembly.run_index);
	free(assembly.short_ends);
	free(assembly.long_nodes);
	free(assembly.places);
	return result;
}
