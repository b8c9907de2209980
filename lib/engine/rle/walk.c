/*
 * Walks the tree of the sorted suffixes from its leaves up.  A node is a bridge w with several
 * right vertices; each child hands it one edge for each left vertex below.  That makes |Exp(w)|
 * edges, and O(m) over all nodes (Lemma 8).
 */
#include "engine/rle/private.h"

#include <stdlib.h>

#include "base/progress.h"

enum { TASK_LEAST = 1 << 15, PROGRESS_STEP = 1 << 16, LOOK_AHEAD = 16 };

/* Words with two runs in the middle have at least this many letters. */
enum { GRAPH_WORD_LEAST = 4 };

struct search {
	const struct bridges *bridges;
	unsigned type;
	uint32_t *task_starts; /* ranks of suffixes; and the end of the last task */
	size_t task_count;
};

struct open_bridge {
	uint32_t lcp;        /* as in struct bridges */
	uint32_t first_edge; /* its children's are all those from here on */
};

struct bridge_walk {
	struct run_emitter out;
	struct bigraph graph;
	struct bigraph_edge *edges;
	struct open_bridge *nodes;
	uint32_t edge_count, node_count;
	size_t edge_capacity, node_capacity;
};

static bool
has_one_left(const struct bigraph_edge *edges, uint32_t count)
{
	for (uint32_t i = 1; i < count; i++)
		if (edges[i].left != edges[0].left)
			return false;
	return true;
}

static int
emit_graph(struct bigraph *graph, struct run_emitter *out)
{
	if (graph->core_length > out->emitter->query->max_length - GRAPH_WORD_LEAST)
		return 0;
	if (run_emitter_wants(out, 4) && bigraph_type_4(graph, out))
		return -1;
	return run_emitter_wants(out, 5) ? bigraph_type_5(graph, out) : 0;
}

/* Reports a node's words, and leaves one edge for each of its left vertices. */
static int
close_node(struct bridge_walk *walk, struct open_bridge node)
{
	struct bigraph *graph = &walk->graph;
	struct bigraph_edge *edges = walk->edges + node.first_edge;
	uint32_t count = walk->edge_count - node.first_edge;

	if (has_one_left(edges, count)) {
		walk->edge_count = node.first_edge + 1;
		return 0;
	}
	if (bigraph_build(graph, edges, count, node.lcp - 1) || emit_graph(graph, &walk->out))
		return -1;
	for (uint32_t i = 0; i < graph->left_count; i++)
		edges[i] = edges[graph->lefts[i].edges_end - 1];
	walk->edge_count = node.first_edge + graph->left_count;
	return 0;
}

/* Adds a suffix that shares so much with the next one. */
static inline int
add_leaf(struct bridge_walk *walk, uint32_t run, uint32_t lcp)
{
	uint32_t first_edge = walk->edge_count;

	if (RESERVE(walk->edges, walk->edge_capacity, walk->edge_count + 1) ||
	    RESERVE(walk->nodes, walk->node_capacity, walk->node_count + 1))
		return -1;
	walk->edges[walk->edge_count++] =
	    (struct bigraph_edge){bridge_at(walk->graph.bridges, run - 1)->exponent_rank, 0, run};
	while (walk->node_count && walk->nodes[walk->node_count - 1].lcp > lcp) {
		struct open_bridge node = walk->nodes[--walk->node_count];

		if (close_node(walk, node))
			return -1;
		first_edge = node.first_edge;
	}
	if (lcp == 0)
		walk->edge_count = 0;
	else if (walk->node_count == 0 || walk->nodes[walk->node_count - 1].lcp < lcp)
		walk->nodes[walk->node_count++] = (struct open_bridge){lcp, first_edge};
	return 0;
}

/* Unless it is inlined first, gcc deletes a call that does nothing but prefetch. */
ALWAYS_INLINE void
prefetch_run(const struct bridges *bridges, uint32_t run)
{
	const uint64_t *starts = bridges->text->starts + run;

	__builtin_prefetch(bridges->plcp + run);
	__builtin_prefetch(bridges->of_run + run);
	__builtin_prefetch(bridges->of_run + run + 8);
	__builtin_prefetch(bridges->text->letters + run);
	__builtin_prefetch(starts);
	__builtin_prefetch(starts + 8);
}

/* The breaks' suffixes are sorted last and belong to no task, so each suffix here has a next. */
static int
walk_suffixes(struct bridge_walk *walk, uint32_t first, uint32_t end)
{
	const struct bridges *bridges = walk->graph.bridges;
	const uint32_t *suffixes = bridges->suffixes;

	for (uint32_t rank = first; rank < end; rank++) {
		if (rank + LOOK_AHEAD < end)
			prefetch_run(bridges, suffixes[rank + LOOK_AHEAD]);
		if (add_leaf(walk, suffixes[rank], bridges->plcp[suffixes[rank + 1]]))
			return -1;
		if (rank % PROGRESS_STEP == 0)
			progress_advance(PROGRESS_STEP);
	}
	return 0;
}

static int
run_task(void *context, size_t task, struct emitter *emitter)
{
	const struct search *search = context;
	struct bridge_walk walk = {
	    .out = {search->bridges->text, emitter, search->type, NULL, 0},
	    .graph.bridges = search->bridges,
	};
	bool failed = (task == 0 && one_run_words(search->bridges, &walk.out)) ||
	    walk_suffixes(&walk, search->task_starts[task], search->task_starts[task + 1]);

	free(walk.out.runs);
	bigraph_free(&walk.graph);
	free(walk.edges);
	free(walk.nodes);
	return failed ? -1 : 0;
}

/* No node spans two pairs of first letters, so a task may end wherever the pair changes. */
static void
plan_tasks(struct search *search)
{
	uint32_t rank = 0;

	for (const struct bridge *bridge = search->bridges->distinct; bridge->letter != RUN_BREAK;
	     bridge++) {
		uint32_t *task = &search->task_starts[search->task_count - 1];

		task[1] = rank += bridge->occurrences;
		if (rank - task[0] >= TASK_LEAST && !bridges_start_alike(bridge, bridge + 1))
			search->task_starts[++search->task_count] = rank;
	}
}

int
rle_find_words(
    struct bridges *bridges, const struct run_text *text, unsigned type, struct report *report)
{
	bool needs_graphs =
	    (type == 0 || type >= 4) && report_query(report)->max_length >= GRAPH_WORD_LEAST;
	struct search search = {bridges, type, NULL, 1};

	if (bridges_collect(bridges, text) || (needs_graphs && bridges_sort_suffixes(bridges)))
		return -1;
	search.task_starts = memory_zeroed(text->count / TASK_LEAST + 2, sizeof(uint32_t));
	if (!search.task_starts)
		return -1;
	if (needs_graphs)
		plan_tasks(&search);
	int result = report_run(report, NULL, search.task_count, run_task, &search);

	free(search.task_starts);
	return result;
}
