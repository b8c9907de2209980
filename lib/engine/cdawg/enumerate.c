/*
 * Describes each maximal repeat u and letter a before it, with no stored Weiner links (Theorem 1).
 * Either au is the shortest string of a node, whose suffix link is u: a hard link.  Or au ends
 * inside an edge, a soft link; then u is on the edge's path in the extended longest-path tree,
 * which is climbed from the edge's fast link.
 */
#include "engine/cdawg/private.h"

#include <stdlib.h>

#include "base/progress.h"

/* A hub's branches are listed once, since there may be as many contexts of it as it has letters. */
struct hub {
	uint32_t node;
	struct branch *branches;
	void *_Atomic memo;
};

struct walk {
	const struct cdawg *graph;
	struct range cores;
	struct subgraph subgraph; /* all zero for the whole graph */
	const struct children *children;
	struct graph_speller speller;

	bool counting;   /* the query looks at counts */
	bool occurring;  /* it has no use for letters that do not follow au */
	bool soft_links; /* they can give a word */

	uint64_t *labels;
	size_t label_words;
	uint32_t *fragment_starts;
	bool placing;     /* each aub comes with its position */
	struct hub *hubs; /* by ascending node */
	size_t hub_count, hub_capacity;

	/*
	 * For a node beyond the cores, its highest ancestor that is so too; 0 until it is needed.
	 */
	_Atomic uint32_t *tops;
};

ALWAYS_INLINE struct branch
branch_to(const struct walk *walk, struct out_edge out, uint32_t letter)
{
	return (struct branch){
	    .count = walk->counting ? node_occurrences(walk->graph, out.target) : 1,
	    .handle = branch_handle(out),
	    .texts = walk->labels ? walk->labels + out.target * walk->label_words : NULL,
	    .letter = letter};
}

ALWAYS_INLINE unsigned
list_branches(const struct walk *walk, uint32_t node, struct branch *branches)
{
	const struct children *children = walk->children;
	struct range own = children_of(children, node);
	unsigned count = 0;

	for (uint32_t i = own.first; i < own.end; i++)
		branches[count++] = branch_to(walk, children->edges[i], child_letter(children, i));
	for (uint32_t i = 0; walk->placing && i < count; i++) {
		const struct out_edge out = children->edges[own.first + i];

		branches[i].handle = walk->speller.positions[out.target] +
		    edge_offset(walk->graph, out.edge) +
		    (node == ROOT ? 0 : node_width(walk->graph, node) - 1);
	}
	return count;
}

/* Returns NULL if `node` is no hub. */
ALWAYS_INLINE struct hub *
hub_of(const struct walk *walk, uint32_t node)
{
	const struct range own = children_of(walk->children, node);
	struct hub *hub = walk->hubs;

	if (own.end - own.first <= HUB_EDGES)
		return NULL;
	for (size_t count = walk->hub_count; count > 1; count -= count / 2)
		hub += hub[count / 2].node <= node ? count / 2 : 0;
	return hub;
}

/* A node's branches, which may be put in `room`.  Returns their number. */
ALWAYS_INLINE unsigned
find_branches(const struct walk *walk, uint32_t node, struct branch room[HUB_EDGES],
    const struct branch **branches)
{
	const struct range own = children_of(walk->children, node);
	const struct hub *hub = hub_of(walk, node);

	*branches = hub ? hub->branches : room;
	return hub ? own.end - own.first : list_branches(walk, node, room);
}

/*
 * Of the core's branches, only those that follow au, and one more if that shows that the core
 * branches: the others would cost as much as the absent words (Theorem 3).  Returns their number,
 * which is too small if the graph is damaged.
 */
static unsigned
list_shared_branches(
    const struct walk *walk, uint32_t core, const struct context *context, struct branch *branches)
{
	const struct children *children = walk->children;
	struct range own = children_of(children, core);
	unsigned count = 0;

	for (; count < context->left_branches; count++) {
		const uint32_t letter = context->of_left[count].letter;
		const struct out_edge *out = find_child(children, core, letter);

		if (!out)
			return 0;
		branches[count] = branch_to(walk, *out, letter);
	}
	if (count != 1 || own.end - own.first == 1)
		return count;
	bool lowest = child_letter(children, own.first) == branches[0].letter;
	uint32_t other = own.first + lowest;

	branches[1] = branches[0];
	branches[lowest] = branch_to(walk, children->edges[other], child_letter(children, other));
	return 2;
}

static bool
core_has_left_branches(const struct context *context)
{
	bool found = context->core_branches >= context->left_branches;

	for (unsigned i = 0; found && i < context->left_branches; i++)
		found = context_core_branch(context, context->of_left[i].letter)->letter ==
		    context->of_left[i].letter;
	return found;
}

/*
 * Two letters precede a core unless au and the fragments' starts account for all its occurrences.
 */
static bool
is_left_special(const struct walk *walk, uint32_t core, const struct context *context)
{
	return context->left.count + (core == ROOT ? 0 : walk->fragment_starts[core]) <
	    context->count;
}

/* `context` holds au and the letters that follow it. */
static int
emit_core(const struct walk *walk, struct emitter *emitter, uint32_t core, struct context *context)
{
	struct branch branches[HUB_EDGES];
	struct hub *hub = hub_of(walk, core);

	context->handle = core;
	context->length = node_length(walk->graph, core);
	context->count = walk->counting ? node_occurrences(walk->graph, core) : 1;
	context->left_special = walk->fragment_starts && is_left_special(walk, core, context);
	context->of_core = branches;
	context->memo = hub ? &hub->memo : NULL;
	context->core_branches = walk->occurring && !hub
	    ? list_shared_branches(walk, core, context, branches)
	    : find_branches(walk, core, branches, &context->of_core);
	int result = walk->graph->verified || core_has_left_branches(context)
	    ? emit_context(emitter, context)
	    : graph_damaged(walk->graph, "the edges and the suffix links disagree");

	context->of_core = NULL;
	return result;
}

static int
emit_hard_link(const struct walk *walk, struct emitter *emitter, uint32_t node, struct step link)
{
	struct branch branches[HUB_EDGES];
	struct context context = {.mirrored = walk->graph->subject.reversed,
	    .left = branch_to(walk, (struct out_edge){node, NO_NODE}, link.letter)};

	context.left_branches = find_branches(walk, node, branches, &context.of_left);

	return emit_core(walk, emitter, link.node, &context);
}

/* The paper's level ancestor, found once for each node that a climb passes. */
static uint32_t
top_beyond_cores(const struct walk *walk, uint32_t node)
{
	uint32_t last = node, top;

	while (!(top = atomic_load_explicit(&walk->tops[last], memory_order_relaxed))) {
		uint32_t parent = tree_parent(walk->graph, last).node;

		if (parent < walk->cores.end) {
			top = last;
			break;
		}
		last = parent;
	}
	for (; node != last; node = tree_parent(walk->graph, node).node)
		atomic_store_explicit(&walk->tops[node], top, memory_order_relaxed);
	return top;
}

/*
 * Climbs from an edge's fast link while the nodes' numbers are at least `lowest`.  `letter` is the
 * a of au.
 */
static int
emit_soft_links(const struct walk *walk, struct emitter *emitter, struct out_edge out,
    uint32_t letter, uint32_t lowest)
{
	const struct cdawg *graph = walk->graph;
	struct step step = fast_link(graph, out);

	if (step.node == NO_NODE || step.node < lowest)
		return 0;
	if (step.node >= walk->cores.end)
		step = tree_parent(graph, top_beyond_cores(walk, step.node));
	struct branch only = branch_to(walk, out, letter);
	struct context context = {.mirrored = graph->subject.reversed,
	    .left = only,
	    .of_left = &only,
	    .left_branches = 1};

	for (; step.node >= lowest; step = tree_parent(graph, step.node)) {
		only.letter = step.letter;
		if (emit_core(walk, emitter, step.node, &context))
			return -1;
		if (step.node == lowest)
			break;
	}
	return 0;
}

static int
emit_node(const struct walk *walk, struct emitter *emitter, uint32_t node)
{
	const struct children *children = walk->children;
	struct step link = suffix_link(walk->graph, node);
	struct range own = children_of(children, node);
	uint32_t lowest = (uint32_t)max_u64(node == ROOT ? ROOT : link.node + 1, walk->cores.first);

	if (link.node >= walk->cores.end)
		return 0;
	if (node != ROOT && link.node >= walk->cores.first &&
	    emit_hard_link(walk, emitter, node, link))
		return -1;
	for (uint32_t i = own.first; walk->soft_links && i < own.end; i++)
		if (emit_soft_links(walk, emitter, children->edges[i],
			node == ROOT ? child_letter(children, i) : link.letter, lowest))
			return -1;
	return 0;
}

static int
emit_task(void *context, size_t task, struct emitter *emitter)
{
	const struct walk *walk = context;
	const uint64_t *selected = walk->subgraph.nodes;
	struct range nodes = task_range(task, walk->graph->node_count);

	if (task == 0 && query_takes_length(emitter->query, 1)) {
		struct branch room[HUB_EDGES];
		const struct branch *letters;
		const unsigned count = find_branches(walk, ROOT, room, &letters);

		if (emit_letters(emitter, letters, count))
			return -1;
	}
	for (uint32_t node = nodes.first;; node++) {
		if (selected)
			node = next_in_set(selected, node, nodes.end);
		if (node >= nodes.end)
			break;
		if (!selected && node % WARM_NODES == 0)
			children_warm(walk->children, walk->graph, node, walk->speller.positions);
		if (emit_node(walk, emitter, node))
			return -1;
	}
	progress_advance(nodes.end - nodes.first);
	return 0;
}

static int
find_edges(struct walk *walk, struct cdawg *graph)
{
	if (!graph->children.first && cores_are_few(graph, walk->cores)) {
		walk->children = &walk->subgraph.children;
		return subgraph_select(&walk->subgraph, graph, walk->cores);
	}
	walk->children = &graph->children;
	return cdawg_verify(graph) ? -1 : graph_need_children(graph);
}

static int
list_hubs(struct walk *walk)
{
	for (uint32_t node = 0; node < walk->graph->node_count; node++) {
		const struct range own = children_of(walk->children, node);

		if (own.end - own.first <= HUB_EDGES)
			continue;
		if (RESERVE(walk->hubs, walk->hub_capacity, walk->hub_count + 1))
			return -1;
		struct hub *hub = &walk->hubs[walk->hub_count++];

		*hub = (struct hub){
		    node, memory_alloc(own.end - own.first, sizeof(struct branch)), NULL};
		if (!hub->branches)
			return -1;
		list_branches(walk, node, hub->branches);
	}
	return 0;
}

static int
prepare(struct walk *walk, struct cdawg *graph, const uint64_t *text_starts, struct report *report)
{
	const struct query *query = report_query(report);
	bool occurring_rare = query->kind == WORD_RARE && query->min_count > 0;

	walk->counting = query->kind != WORD_ABSENT || query->needs.counts;
	walk->occurring =
	    query->kind == WORD_BISPECIAL || query->kind == WORD_PRIVATE || occurring_rare;
	walk->placing = query->places;
	/* At a soft link, aub is as frequent as au (Lemma 8). */
	walk->soft_links = !occurring_rare && query->kind != WORD_PRIVATE;
	walk->label_words = query_label_words(query);
	if (graph_speller_init(&walk->speller, graph, walk->cores, report) ||
	    find_edges(walk, graph))
		return -1;
	if (query->kind == WORD_BISPECIAL &&
	    !(walk->fragment_starts = derive_fragment_starts(graph)))
		return -1;
	if ((query->kind == WORD_GENERALIZED || query->kind == WORD_PRIVATE) &&
	    !(walk->labels = derive_labels(graph, text_starts, query)))
		return -1;
	if (walk->cores.end < graph->node_count &&
	    !(walk->tops = memory_zeroed(graph->node_count, sizeof(*walk->tops))))
		return -1;
	return graph->subject.alphabet.size > HUB_EDGES ? list_hubs(walk) : 0;
}

int
cdawg_emit(struct cdawg *graph, const uint64_t *text_starts, struct report *report)
{
	struct walk walk = {.graph = graph, .cores = select_cores(graph, report_query(report))};
	int result = prepare(&walk, graph, text_starts, report);

	progress_phase("listing words", graph->node_count);
	if (!result)
		result = report_run(
		    report, &walk.speller.speller, task_count(graph->node_count), emit_task, &walk);
	graph_speller_free(&walk.speller);
	subgraph_free(&walk.subgraph);
	free(walk.labels);
	free(walk.fragment_starts);
	free(walk.tops);
	for (size_t i = 0; i < walk.hub_count; i++) {
		free(walk.hubs[i].branches);
		free(walk.hubs[i].memo);
	}
	free(walk.hubs);
	return result;
}

uint64_t
cdawg_emit_memory(const struct cdawg *graph, const struct query *query)
{
	struct range cores = select_cores(graph, query);
	uint64_t nodes = graph->node_count, edges = graph->edge_count;
	uint64_t a_node = 2 * sizeof(uint32_t) + query_label_words(query) * sizeof(uint64_t);

	if (cores_are_few(graph, cores))
		edges = min_u64(edges, (cores.end - cores.first + UINT64_C(1)) * NARROW_DIVISOR);
	else if (!graph->verified)
		a_node += sizeof(uint64_t) + edges * bit_width(graph->longest) / 8 / nodes + 1;
	/* In a wide alphabet, up to every other edge may leave a hub. */
	const uint64_t an_edge = sizeof(struct out_edge) + codes_size(graph->letter_bits, 1) +
	    (bits_are_wide(graph->letter_bits) ? sizeof(struct branch) / 2 : 0);

	return nodes * a_node + edges * an_edge + graph_speller_memory(graph, query);
}

/* Where this holds, the text takes less memory too.  Witnesses stay those that the graph gives. */
bool
cdawg_text_is_quicker(const struct cdawg *graph, const struct query *query)
{
	enum { LARGE_GRAPH = 1 << 22, LETTERS_AN_EDGE = 4 };

	return graph->edge_count >= LARGE_GRAPH &&
	    graph->subject.layout->size / LETTERS_AN_EDGE <= graph->edge_count >>
	    graph->subject.both_strands &&
	    !bits_are_wide(graph->letter_bits) && !query->needs.positions &&
	    !cores_are_few(graph, select_cores(graph, query));
}
