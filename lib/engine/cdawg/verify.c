/* Checks a stored graph: quickly, so that it is safe to use, or in full. */
#include "engine/cdawg/private.h"

#include <stdlib.h>

#include "base/tasks.h"

/* A node's descendants in the longest-path tree, as a range of its preorder. */
struct preorder_span {
	uint32_t first, size;
};

struct check {
	const struct cdawg *graph;
	struct preorder_span *subtrees;
};

static inline bool
step_is_below(const struct cdawg *graph, struct step step, uint32_t node)
{
	return (step.node < node) & (step.letter < graph->subject.alphabet.size);
}

/* `level` is the first node of its length: links and edges come from before it. */
static int
check_nodes(void *context, size_t task, unsigned thread)
{
	const struct cdawg *graph = ((const struct check *)context)->graph;
	struct range nodes = task_range(task, graph->node_count);
	uint32_t first = nodes.first ? nodes.first : 1;
	uint64_t length = node_length(graph, first - 1);
	uint32_t level = graph_first_of_length(graph, length);
	bool sound = true;

	(void)thread;
	for (uint32_t node = first; node < nodes.end; node++) {
		struct range rule = node_rule(graph, node);
		uint64_t previous = length;

		length = node_length(graph, node);
		level = length > previous ? node : level;
		if (length < previous || level > node || rule.first >= rule.end ||
		    rule.end > graph->edge_count)
			return graph_damaged(graph, "the nodes are out of order");
		sound &= step_is_below(graph, suffix_link(graph, node), level);
		sound &= node_occurrences(graph, node) > 0;
		for (uint32_t edge = rule.first; edge < rule.end; edge++)
			sound &= step_is_below(graph, edge_source(graph, edge), level);
	}
	return sound ? 0
		     : graph_damaged(graph, "an edge, a suffix link or a count is out of range");
}

int
verify_ranges(const struct cdawg *graph)
{
	struct check check = {.graph = graph};
	struct step link = suffix_link(graph, ROOT);
	uint32_t last = graph->node_count - 1;

	if (node_length(graph, ROOT) != 0 || link.node != ROOT || link.letter != 0 ||
	    node_rule(graph, ROOT).first != 0 || node_rule(graph, ROOT).end != 0 ||
	    node_occurrences(graph, ROOT) != graph->letter_count ||
	    node_rule(graph, last).end != graph->edge_count ||
	    node_length(graph, last) != graph->longest)
		return graph_damaged(graph, "the first or the last node is wrong");
	for (size_t i = 0; i < graph->fragment_count; i++)
		if (node_length(graph, graph->fragments[i].node) != graph->fragments[i].length)
			return graph_damaged(graph, "a fragment is not as long as its node");
	return tasks_run(graph->threads, task_count(graph->node_count), check_nodes, &check);
}

/* Needs the offsets, whose check keeps the sums from overflowing. */
static int
verify_counts(const struct cdawg *graph)
{
	uint64_t *counts = derive_counts(graph);
	uint32_t node = 0;

	if (!counts)
		return -1;
	while (node < graph->node_count && counts[node] == node_occurrences(graph, node))
		node++;
	free(counts);
	return node == graph->node_count ? 0 : graph_damaged(graph, "a count is wrong");
}

static struct preorder_span *
number_subtrees(const struct cdawg *graph)
{
	struct preorder_span *subtrees = array_new(graph->node_count, sizeof(*subtrees));

	if (!subtrees)
		return NULL;
	for (uint32_t node = graph->node_count - 1; node != ROOT; node--) {
		struct preorder_span *parent = &subtrees[tree_parent(graph, node).node];

		subtrees[node].first = parent->size + 1;
		parent->size += ++subtrees[node].size;
	}
	for (uint32_t node = 1; node < graph->node_count; node++)
		subtrees[node].first += subtrees[tree_parent(graph, node).node].first;
	return subtrees;
}

/* Whether the tree's path from `top` to the end of the fast link starts with the letter. */
static inline bool
path_starts_with(const struct check *check, uint32_t top, uint32_t letter, struct step fast)
{
	if (fast.node == top)
		return fast.letter == letter;
	const struct out_edge *first = find_child(&check->graph->children, top, letter);

	return first && fast.node != NO_NODE &&
	    first->edge == node_rule(check->graph, first->target).first &&
	    check->subtrees[fast.node].first - check->subtrees[first->target].first <
	    check->subtrees[first->target].size;
}

/*
 * By induction on length, these make every path spell what the grammar does.  And as counts fall
 * along every edge and against every suffix link, every node is a maximal substring.
 */
static bool
node_is_consistent(const struct check *check, uint32_t node)
{
	const struct cdawg *graph = check->graph;
	const struct children *children = &graph->children;
	struct step link = suffix_link(graph, node);
	struct step last = edge_source(graph, node_rule(graph, node).end - 1);
	struct range own = children_of(children, node);
	uint64_t count = node_occurrences(graph, node);
	bool sound =
	    link.letter == (last.node == ROOT ? last : suffix_link(graph, last.node)).letter &&
	    (link.node == ROOT || node_occurrences(graph, link.node) > count);

	for (uint32_t i = own.first; sound && i < own.end; i++)
		sound = node_occurrences(graph, children->edges[i].target) < count &&
		    path_starts_with(check, link.node, child_letter(children, i),
			fast_link(graph, children->edges[i]));
	return sound;
}

static int
check_paths(void *context, size_t task, unsigned thread)
{
	const struct check *check = context;
	struct range nodes = task_range(task, check->graph->node_count);

	(void)thread;
	for (uint32_t node = nodes.first; node < nodes.end; node++) {
		if (node % WARM_NODES == 0)
			children_warm(&check->graph->children, check->graph, node, check->subtrees);
		if (node != ROOT && !node_is_consistent(check, node))
			return graph_damaged(
			    check->graph, "the edges and the suffix links disagree");
	}
	return 0;
}

struct preparation {
	struct cdawg *graph;
	bool check_counts;
};

static int
prepare(void *context, size_t task, unsigned thread)
{
	const struct preparation *preparation = context;

	(void)thread;
	if (task == 0)
		return graph_need_children(preparation->graph);
	if (graph_need_offsets(preparation->graph))
		return -1;
	return preparation->check_counts ? verify_counts(preparation->graph) : 0;
}

int
graph_need_paths(struct cdawg *graph, bool check_counts)
{
	struct preparation preparation = {graph, check_counts && !graph->verified};

	return tasks_run(
	    graph->node_count > TASK_SIZE ? graph->threads : 1, 2, prepare, &preparation);
}

int
cdawg_verify(struct cdawg *graph)
{
	struct check check = {.graph = graph};

	if (graph->verified)
		return 0;
	if (graph_need_paths(graph, true) || !(check.subtrees = number_subtrees(graph)))
		return -1;
	int result = tasks_run(graph->threads, task_count(graph->node_count), check_paths, &check);

	free(check.subtrees);
	graph->verified = result == 0;
	return result;
}
