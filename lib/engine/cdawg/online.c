/*
 * Builds a graph letter by letter, in space that follows its edges: the method of Inenaga and
 * others, for a set of strings.  A fragment's end acts as a letter of its own that gets no edge.
 */
#include "engine/cdawg/builders.h"

#include "base/progress.h"
#include "seq/text_compare.h"

/* Blocks of edges in the pool hold 4, 8, 16 and so on. */
enum { BLOCK_CLASSES = WIDE_BITS + 2 };

/* The allowance is checked each time the online graph has grown by this share of itself. */
enum { GROWTH_DIVISOR = 16, GROWTH_LEAST = 64 };

struct online {
	struct online_graph growing;
	struct cdawg *graph;
	struct allowance *allowance;
	uint32_t node_room, pool_size, pool_room;
	uint32_t step_edges; /* the most that one step takes from the pool: two blocks */
	uint32_t free_blocks[BLOCK_CLASSES]; /* lists through `target`; 0 ends them */

	struct fragment *fragment;
	uint32_t sink;

	/*
	 * The longest suffix that repeats: the string of `node`, then the text from `from` to `at`.
	 */
	uint32_t node;
	uint64_t from, at;
};

uint64_t
online_bytes(const struct cdawg *graph, uint64_t nodes, uint64_t edges)
{
	const uint64_t pool = 2 * (edges - min_u64(edges, nodes + nodes / 2));

	return nodes * sizeof(struct online_node) + pool * sizeof(struct online_edge) +
	    online_graph_finish_bytes(nodes, edges) + graph_bytes(graph, nodes, edges);
}

static int
grow(struct online *online)
{
	struct online_graph *growing = &online->growing;
	uint64_t nodes = growing->node_count + growing->node_count / GROWTH_DIVISOR + GROWTH_LEAST;
	uint64_t pool = (uint64_t)online->pool_size + online->pool_size / GROWTH_DIVISOR +
	    2 * (uint64_t)online->step_edges;
	uint64_t edges = (uint64_t)growing->edge_count + growing->edge_count / GROWTH_DIVISOR;
	uint64_t spare = online->allowance->spare_edges;

	if (OWN_EDGES * nodes + pool > GRAPH_SIZE_MAX ||
	    (spare && growing->edge_count > spare + online->at / CDAWG_SPARSENESS)) {
		online->allowance->needed = 0;
		return TOO_LARGE;
	}
	if (allowance_check(online->allowance,
		nodes * sizeof(*growing->nodes) + pool * sizeof(*growing->pool) +
		    online_graph_finish_bytes(nodes, edges) +
		    graph_bytes(online->graph, nodes, edges),
		(double)(online->at + 1) / (double)text_span(growing->text))) {
		/* Where a run ends, each suffix of what has repeated may become a node. */
		online->allowance->nodes = growing->node_count
		    ? nodes + growing->nodes[online->node].length + online->at - online->from
		    : 0;
		return TOO_LARGE;
	}
	if (pages_reserve(&growing->node_pages, nodes, sizeof(*growing->nodes), PAGES_DENSE) ||
	    pages_reserve(&growing->pool_pages, pool, sizeof(*growing->pool), PAGES_DENSE))
		return -1;
	growing->nodes = growing->node_pages.data;
	growing->pool = growing->pool_pages.data;
	online->node_room = (uint32_t)nodes;
	online->pool_room = (uint32_t)pool;
	return 0;
}

/* Room for one step and a sink.  Pointers into the online graph do not survive it. */
static inline int
make_room(struct online *online)
{
	return online->growing.node_count + 2 <= online->node_room &&
		online->pool_size + online->step_edges <= online->pool_room
	    ? 0
	    : grow(online);
}

/* The slot of a letter in a hash table of edges, or the empty one where it belongs. */
static struct online_edge *
find_slot(struct online_edge *table, unsigned degree, uint32_t letter)
{
	for (uint64_t at = mix_bits(letter);; at++) {
		struct online_edge *edge = table + (at & low_bits(block_class(degree)));

		if (!edge->length || edge->letter == letter)
			return edge;
	}
}

/* A block with room for `degree` edges, which starts with the edges of `like`. */
static uint32_t
copy_block(struct online *online, struct online_node *like, unsigned degree)
{
	struct online_edge *pool = online->growing.pool;
	uint32_t *list = &online->free_blocks[block_class(degree)], block = *list;

	if (block) {
		*list = pool[block].target;
	} else {
		block = online->pool_size;
		online->pool_size += 1U << block_class(degree);
	}
	const struct online_edge *edges = online_edges(&online->growing, like);

	if (degree <= SORTED_EDGES) {
		memcpy(pool + block, edges, like->degree * sizeof(*pool));
		return block;
	}
	memset(pool + block, 0, sizeof(*pool) << block_class(degree));
	for (uint32_t i = 0; i < 1U << block_class(like->degree); i++)
		if (edges[i].length)
			*find_slot(pool + block, degree, edges[i].letter) = edges[i];
	online->step_edges = (uint32_t)max_u64(online->step_edges, 4U << block_class(degree));
	return block;
}

static void
add_edge(struct online *online, uint32_t source, struct online_edge edge)
{
	struct online_node *node = &online->growing.nodes[source];
	unsigned place = node->degree;

	if (place >= OWN_EDGES && block_class(place + 1) != block_class(place)) {
		uint32_t old = node->block;

		node->block = copy_block(online, node, place + 1);
		if (place > OWN_EDGES) {
			online->growing.pool[old].target = online->free_blocks[block_class(place)];
			online->free_blocks[block_class(place)] = old;
		}
	}
	node->degree++;
	online->growing.edge_count++;
	struct online_edge *edges = online_edges(&online->growing, node);

	if (node->degree > SORTED_EDGES) {
		*find_slot(edges, node->degree, edge.letter) = edge;
		return;
	}
	for (; place > 0 && edges[place - 1].letter > edge.letter; place--)
		edges[place] = edges[place - 1];
	edges[place] = edge;
}

static uint32_t
add_node(struct online *online, struct online_node node)
{
	online->growing.nodes[online->growing.node_count] = node;
	return online->growing.node_count++;
}

/* The edge of the active node for the letter at a position, or NULL. */
static inline struct online_edge *
find_edge(const struct online *online, uint64_t position)
{
	struct online_node *node = &online->growing.nodes[online->node];
	struct online_edge *edge = online_edges(&online->growing, node);
	unsigned letter = text_code(online->growing.text, position);

	__builtin_prefetch(&online->growing.nodes[node->suffix_link]);
	if (node->degree > SORTED_EDGES)
		return (edge = find_slot(edge, node->degree, letter))->length ? edge : NULL;
	for (unsigned count = node->degree; count > 1; count -= count / 2)
		edge += edge[count / 2].letter <= letter ? count / 2 : 0;
	return node->degree && edge->letter == letter ? edge : NULL;
}

/*
 * Moves the active point to the next shorter suffix that the active node does not stand for, and
 * down whole edges while more than `spare` letters are left.  Returns the edge it is on, if any.
 */
static struct online_edge *
follow_suffix_link(struct online *online, uint64_t spare)
{
	if (online->node == ROOT)
		online->from++;
	online->node = online->growing.nodes[online->node].suffix_link;
	while (online->from < online->at) {
		struct online_edge *edge = find_edge(online, online->from);

		if (edge->length + spare > online->at - online->from)
			return edge;
		online->from += edge->length;
		online->node = edge->target;
	}
	return NULL;
}

static uint32_t
split_edge(struct online *online, struct online_edge *edge)
{
	const struct online_graph *growing = &online->growing;
	uint64_t head = online->at - online->from, tail = edge->length - head;
	uint64_t end = growing->nodes[edge->target].end - tail;
	uint32_t fork = add_node(online,
	    (struct online_node){.length = growing->nodes[online->node].length + head, .end = end});

	add_edge(
	    online, fork, (struct online_edge){tail, edge->target, text_code(growing->text, end)});
	*edge = (struct online_edge){head, fork, edge->letter};
	return fork;
}

static void
add_sink_edge(struct online *online, uint32_t fork)
{
	uint64_t end = online->fragment->start + online->fragment->length;

	if (online->sink == NO_NODE)
		online->sink = add_node(online,
		    (struct online_node){
			.length = online->fragment->length, .end = end, .unique = true});
	add_edge(online, fork,
	    (struct online_edge){
		end - online->at, online->sink, text_code(online->growing.text, online->at)});
}

/*
 * The active point cannot go on with the next letter, or the fragment has ended.  Makes a node of
 * it and of its suffixes, up to the first node that can go on, or at the end the first node at all.
 */
static int
branch_suffixes(struct online *online, bool ending)
{
	uint32_t previous = ending ? online->sink : NO_NODE, last_target = NO_NODE;

	for (;; follow_suffix_link(online, 0)) {
		int result = make_room(online);
		uint32_t fork = online->node;
		bool on_edge = online->from < online->at;

		if (result)
			return result;
		if (on_edge) {
			struct online_edge *edge = find_edge(online, online->from);

			/* The same way on: this suffix occurs only where the last one does. */
			if (edge->target == last_target) {
				edge->length = online->at - online->from;
				edge->target = previous;
				continue;
			}
			last_target = edge->target;
			fork = split_edge(online, edge);
		}
		online->growing.nodes[fork].unique = false;
		if (previous != NO_NODE)
			online->growing.nodes[previous].suffix_link = fork;
		else if (ending)
			online->fragment->node = fork;
		previous = fork;
		if (!on_edge && (ending || find_edge(online, online->at)))
			return 0;
		if (!ending)
			add_sink_edge(online, fork);
		if (fork == ROOT) {
			online->from = ++online->at;
			return 0;
		}
	}
}

/*
 * The active point has come to a node by a secondary edge: its strings part from the longer ones.
 */
static uint32_t
separate_node(struct online *online, struct online_edge *edge)
{
	uint32_t target = edge->target;
	struct online_node *old = &online->growing.nodes[target], copy = *old;

	copy.length = online->growing.nodes[online->node].length + edge->length;
	copy.unique = false;
	if (copy.degree > OWN_EDGES)
		copy.block = copy_block(online, old, copy.degree);
	online->growing.edge_count += copy.degree;
	old->suffix_link = add_node(online, copy);
	do {
		edge->target = old->suffix_link;
		edge = follow_suffix_link(online, 1);
	} while (edge && edge->target == target);
	return old->suffix_link;
}

/* From a node: follows one edge as far as the text agrees with it, and branches if it does not. */
static int
advance(struct online *online, uint64_t end)
{
	struct online_node *nodes = online->growing.nodes;
	struct online_edge *edge = find_edge(online, online->at);

	if (!edge)
		return branch_suffixes(online, false);
	struct online_node *target = &nodes[edge->target];

	online->at += edge->length == 1
	    ? 1
	    : compare_codes(online->growing.text, online->at, target->end - edge->length,
		  min_u64(edge->length, end - online->at));
	if (online->at - online->from < edge->length)
		return online->at < end ? branch_suffixes(online, false) : 0;
	if (nodes[online->node].length + edge->length == target->length) {
		target->unique = false;
		online->node = edge->target;
	} else {
		online->node = separate_node(online, edge);
	}
	online->from = online->at;
	return 0;
}

static int
add_fragment(struct online *online, struct fragment *fragment)
{
	enum { PROGRESS_STEP = 1 << 20 };
	uint64_t end = fragment->start + fragment->length;

	online->fragment = fragment;
	online->sink = NO_NODE;
	online->node = ROOT;
	online->from = online->at = fragment->start;
	while (online->at < end) {
		uint64_t before = online->at;
		int result = make_room(online);

		if (result || (result = advance(online, end)))
			return result;
		if (online->at / PROGRESS_STEP != before / PROGRESS_STEP)
			progress_advance(
			    (online->at / PROGRESS_STEP - before / PROGRESS_STEP) * PROGRESS_STEP);
	}
	fragment->node = online->sink;
	return branch_suffixes(online, true);
}

int
build_online(struct cdawg *graph, const struct text *text, struct allowance *allowance)
{
	struct online online = {.growing.text = text,
	    .graph = graph,
	    .allowance = allowance,
	    .pool_size = 1,
	    .step_edges = 8 * SORTED_EDGES};
	int result = grow(&online);

	progress_phase("building the graph", text_span(text));
	if (!result)
		add_node(&online, (struct online_node){0});
	for (size_t i = 0; !result && i < graph->fragment_count; i++)
		result = add_fragment(&online, &graph->fragments[i]);
	if (!result)
		result = online_graph_finish(&online.growing, graph);
	pages_free(&online.growing.node_pages);
	pages_free(&online.growing.pool_pages);
	return result;
}
