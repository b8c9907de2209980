/*
 * Finds the maximal repeats of a text, with their edges and suffix links, in its sorted suffixes.
 *
 *  A node of the suffix tree is known by its number of occurrences and the first of them.  The tree
 * nodes that one node of the graph stands for have equal numbers, and their first occurrences are
 * neighbours.  So an edge is noted as an arc at the tree node that it leads to, and a suffix link
 * at the tree node that it leaves.  Sorted by number and then position, the arcs are each node's
 * rule, followed by its suffix link.
 *
 *  A scan keeps a stack of finished subtrees, and joins those on top when an LCP shows that their
 * parent has ended.  Threads scan pieces of the order apart.  What a piece leaves on its stack lies
 * at its two ends, and goes on to one scan of all that.
 */
#include <stdlib.h>
#include <string.h>

#include "base/machine.h"
#include "base/progress.h"
#include "engine/cdawg/builders.h"

/* In place of a left letter: a subtree has several, or starts several fragments. */
#define MIXED UINT32_MAX

/* The suffixes of a subtree that have one letter before them. */
struct cell {
	uint32_t left, count, first;
	uint32_t children; /* of the node that is being joined, that have such suffixes */
};

/* A subtree that is not mixed is its own one cell.  Any other is a maximal repeat. */
struct subtree {
	uint32_t level; /* 1 + the LCP with the subtree before it; 0 for the first of all */
	uint32_t left, count, first;
	uint32_t repeat, cell_count;
};

struct counted_arc {
	uint32_t count, low, high;
};

/* What a piece is encoded as: this, and then the four arrays. */
struct piece {
	uint32_t rows, repeat_count, arc_count, subtree_count, cell_count, edges, left_extensions;
};

struct scan {
	_Alignas(CACHE_LINE) const struct text *text;
	struct piece sizes;
	size_t floor; /* the subtrees below it have a parent that starts before the piece */
	struct repeat *repeats;
	struct counted_arc *arcs;
	struct subtree *subtrees;
	struct cell *cells;
	struct pages repeat_pages;
	size_t arc_capacity, subtree_capacity, cell_capacity;
	uint32_t *cell_of_left; /* 1 + an index among the new node's cells; 0 between nodes */
};

struct search {
	struct scan top, *pieces;
	struct repeats *found;
	const struct cdawg *graph;
	struct allowance *allowance;
	uint64_t rows, nodes, checked_edges;
	uint64_t list_sizes[ARC_LISTS];
	bool counting; /* nothing is kept, as it would not fit */
};

ALWAYS_INLINE int
reserve_repeats(struct scan *scan, size_t count)
{
	if (count * sizeof(*scan->repeats) > scan->repeat_pages.size &&
	    pages_reserve(&scan->repeat_pages, count, sizeof(*scan->repeats), PAGES_DENSE))
		return -1;
	scan->repeats = scan->repeat_pages.data;
	return 0;
}

ALWAYS_INLINE void
add_arc(struct scan *scan, uint32_t count, uint32_t position, uint64_t target)
{
	const uint64_t arc = (uint64_t)position << ARC_POSITION_SHIFT | target;

	scan->arcs[scan->sizes.arc_count++] =
	    (struct counted_arc){count, (uint32_t)arc, (uint32_t)(arc >> 32)};
}

/* Writes the new node's cells to `merged`, and returns their number.  Its children's end there. */
ALWAYS_INLINE uint32_t
merge_cells(const struct scan *scan, const struct subtree *first, const struct subtree *end,
    struct cell *cells, struct cell *merged)
{
	uint32_t count = 0;

	for (const struct subtree *child = first; child < end; child++) {
		const struct cell own = {child->left, child->count, child->first, 0};
		const struct cell *cell = child->cell_count ? cells : &own,
				  *last = cell + child->cell_count;

		cells += child->cell_count;
		do {
			const uint32_t known = scan->cell_of_left[cell->left];

			merged[count] = (struct cell){cell->left, 0, UINT32_MAX, 0};
			count += !known;
			struct cell *sum =
			    merged + (scan->cell_of_left[cell->left] = known ? known : count) - 1;

			sum->count += cell->count;
			sum->first = cell->first < sum->first ? cell->first : sum->first;
			sum->children++;
		} while (++cell < last);
	}
	return count;
}

/*
 * A suffix that ends at the node has no edge.  If it is its fragment's longest that repeats, the
 * node is what the fragment's sink links to.  Returns the first other child.
 */
ALWAYS_INLINE const struct subtree *
add_endings(struct scan *scan, const struct subtree *child, const struct subtree *end,
    const struct cell *merged, uint32_t node)
{
	for (; child < end && child->count == 1 &&
	     text_is_break(scan->text, child->first + scan->repeats[node].length);
	     child++)
		if (child->left == scan->text->alphabet.size ||
		    merged[scan->cell_of_left[child->left] - 1].count == 1)
			add_arc(scan, 1, child->first - 1, ARC_LINK | node);
	return child;
}

/* Makes a maximal repeat of the subtrees from `first` to the top, which have `cell_count` cells. */
ALWAYS_INLINE int
add_repeat(struct scan *scan, struct subtree *first, uint32_t cell_count, uint32_t length,
    struct subtree *node)
{
	struct piece *sizes = &scan->sizes;
	const struct subtree *end = scan->subtrees + sizes->subtree_count;
	const size_t children = (size_t)(end - first), most = cell_count + children + 1;

	if (reserve_repeats(scan, sizes->repeat_count + 1) ||
	    RESERVE(scan->arcs, scan->arc_capacity, sizes->arc_count + children + most) ||
	    RESERVE(scan->cells, scan->cell_capacity, sizes->cell_count + most))
		return -1;
	struct cell *merged = scan->cells + sizes->cell_count, *cells = merged - cell_count;

	node->left = MIXED;
	node->repeat = sizes->repeat_count++;
	node->cell_count = merge_cells(scan, first, end, cells, merged);
	scan->repeats[node->repeat] = (struct repeat){length, .parent = NO_NODE};
	for (const struct subtree *child = add_endings(scan, first, end, merged, node->repeat);
	     child < end; child++, sizes->edges++) {
		const bool primary = child->repeat < node->repeat;

		add_arc(scan, child->count, child->first, primary ? child->repeat : node->repeat);
		scan->repeats[primary ? child->repeat : node->repeat].parent = node->repeat;
	}
	/* au is a node of the tree if a comes before two children of u. */
	for (uint32_t i = 0; i < node->cell_count; i++) {
		const struct cell cell = cells[i] = merged[i];
		const bool is_letter = cell.left != scan->text->alphabet.size;

		scan->cell_of_left[cell.left] = 0;
		sizes->left_extensions += is_letter;
		add_arc(scan, cell.count, cell.first - 1, ARC_LINK | node->repeat);
		sizes->arc_count -= !is_letter || cell.children < 2;
	}
	sizes->cell_count += node->cell_count - cell_count;
	return 0;
}

/* Joins the subtrees on top whose parent is deeper than a level. */
ALWAYS_INLINE int
close_nodes(struct scan *scan, uint32_t level)
{
	const uint32_t no_letter = scan->text->alphabet.size;

	while (scan->sizes.subtree_count > scan->floor) {
		struct subtree *first = scan->subtrees + scan->sizes.subtree_count - 1,
			       node = *first;
		uint32_t differing = node.left >= no_letter;

		if (node.level <= level)
			break;
		while (first > scan->subtrees + scan->floor && first->level == node.level) {
			first--;
			node.count += first->count;
			node.first = first->first < node.first ? first->first : node.first;
			node.cell_count += first->cell_count;
			differing |= first->left ^ node.left;
		}
		if (first->level >= node.level) {
			scan->floor = scan->sizes.subtree_count;
			break;
		}
		if (differing && add_repeat(scan, first, node.cell_count, node.level - 1, &node))
			return -1;
		node.level = first->level;
		*first = node;
		scan->sizes.subtree_count = (uint32_t)(first + 1 - scan->subtrees);
	}
	return 0;
}

ALWAYS_INLINE int
scan_rows_body(struct scan *scan, const struct suffix_rows *rows)
{
	for (size_t i = 0; i < rows->count; i++) {
		const uint32_t level = (uint32_t)rows->lcp[i] + 1;

		if (close_nodes(scan, level))
			return -1;
		scan->subtrees[scan->sizes.subtree_count++] = (struct subtree){level,
		    (uint32_t)(rows->suffixes[i] >> rows->left_shift) & rows->left_mask, 1,
		    (uint32_t)(rows->suffixes[i] & low_bits(rows->left_shift)), NO_NODE, 0};
	}
	return 0;
}

WITH_AVX2_CLONE(int, scan_rows, scan_rows_body,
    (struct scan * scan, const struct suffix_rows *rows), (scan, rows))

static int
scan_init(struct scan *scan, const struct text *text)
{
	scan->text = text;
	scan->cell_of_left = memory_zeroed(text->alphabet.size + 1, sizeof(*scan->cell_of_left));
	return scan->cell_of_left ? 0 : -1;
}

static void
scan_free(struct scan *scan)
{
	pages_free(&scan->repeat_pages);
	free(scan->arcs);
	free(scan->subtrees);
	free(scan->cells);
	free(scan->cell_of_left);
}

static int
encode_piece(void *context, const struct suffix_rows *rows, unsigned thread, struct buffer *to)
{
	const struct search *search = context;
	struct scan *scan = &search->pieces[thread];
	const struct piece *sizes = &scan->sizes;

	scan->sizes = (struct piece){.rows = (uint32_t)rows->count};
	scan->floor = 0;
	if ((!scan->cell_of_left && scan_init(scan, search->top.text)) ||
	    RESERVE(scan->subtrees, scan->subtree_capacity, rows->count) || scan_rows(scan, rows) ||
	    buffer_append(to, sizes, sizeof(*sizes)) ||
	    buffer_append(to, scan->repeats, sizes->repeat_count * sizeof(*scan->repeats)) ||
	    buffer_append(to, scan->arcs, sizes->arc_count * sizeof(*scan->arcs)) ||
	    buffer_append(to, scan->subtrees, sizes->subtree_count * sizeof(*scan->subtrees)))
		return -1;
	return buffer_append(to, scan->cells, sizes->cell_count * sizeof(*scan->cells));
}

/* `base` is added to the arcs' repeats. */
static int
keep_arcs(struct search *search, const struct counted_arc *arcs, size_t count, uint32_t base)
{
	enum { WRITE_AHEAD = 32 };

	for (size_t i = 0; i < count; i++) {
		const struct counted_arc *arc = &arcs[i];
		const size_t index = arc->count < ARC_LISTS ? arc->count : 0;
		struct arc_list *list = &search->found->lists[index];

		search->list_sizes[index] += index ? 1 : 2;
		if (search->counting)
			continue;
		if ((list->count + 2) * sizeof(uint64_t) > list->pages.size &&
		    pages_reserve(&list->pages, list->count + 2, sizeof(uint64_t), PAGES_DENSE))
			return -1;
		list->arcs = list->pages.data;
		__builtin_prefetch(list->arcs + list->count + WRITE_AHEAD, 1);
		list->arcs[list->count] = arc->count;
		list->count += !index;
		list->arcs[list->count++] = (uint64_t)arc->high << 32 | (arc->low + base);
	}
	return 0;
}

static int
add_range(struct search *search, uint32_t first, uint32_t end)
{
	struct repeats *found = search->found;

	search->nodes += end - first;
	if (search->counting || first == end)
		return 0;
	if (RESERVE(found->ranges, found->range_capacity, found->range_count + 1))
		return -1;
	found->ranges[found->range_count++] = (struct range){first, end};
	return 0;
}

/*
 * Closes nodes in the scan of all pieces.  They come before a piece's own repeats of their length.
 */
static int
close_top_nodes(struct search *search, uint32_t level)
{
	struct scan *top = &search->top;
	const uint32_t first = top->sizes.repeat_count;

	top->sizes.arc_count = top->sizes.edges = top->sizes.left_extensions = 0;
	if (close_nodes(top, level) || keep_arcs(search, top->arcs, top->sizes.arc_count, 0))
		return -1;
	search->found->edge_count += top->sizes.edges;
	search->found->left_extensions += top->sizes.left_extensions;
	return add_range(search, first, top->sizes.repeat_count);
}

static int
push_subtrees(struct search *search, const struct subtree *subtrees, size_t count, uint32_t base)
{
	struct scan *top = &search->top;
	struct piece *sizes = &top->sizes;
	const struct cell *cells = (const struct cell *)(subtrees + count);

	for (size_t i = 0; i < count; cells += subtrees[i++].cell_count) {
		struct subtree subtree = subtrees[i];

		subtree.level = sizes->subtree_count ? subtree.level : 0;
		subtree.repeat += subtree.repeat == NO_NODE ? 0 : base;
		if (close_top_nodes(search, subtree.level) ||
		    RESERVE(top->subtrees, top->subtree_capacity, sizes->subtree_count + 1) ||
		    RESERVE(
			top->cells, top->cell_capacity, sizes->cell_count + subtree.cell_count + 1))
			return -1;
		top->subtrees[sizes->subtree_count++] = subtree;
		memcpy(top->cells + sizes->cell_count, cells, subtree.cell_count * sizeof(*cells));
		sizes->cell_count += subtree.cell_count;
	}
	return 0;
}

static uint64_t
bytes_needed(const struct search *search)
{
	uint64_t largest = 2 * search->list_sizes[0];

	for (size_t i = 1; i < ARC_LISTS; i++)
		largest = max_u64(largest, search->list_sizes[i]);
	return sorted_bytes(search->graph, search->nodes + search->graph->fragment_count,
	    search->found->edge_count, largest);
}

/*
 * A search that outgrows its allowance goes on without keeping anything, so as to tell what it
 * needs.
 */
static void
check_budget(struct search *search)
{
	enum { CHECKED_EVERY = 1 << 16, GROWTH = CHECKED_EVERY * 64 };

	if (search->found->edge_count < search->checked_edges + CHECKED_EVERY)
		return;
	search->checked_edges = search->found->edge_count;
	search->counting = search->counting || bytes_needed(search) > search->allowance->bytes ||
	    !budget_fits(GROWTH);
	if (!search->counting)
		return;
	search->top.sizes.repeat_count = 0;
	for (size_t i = 0; i < ARC_LISTS; i++)
		arc_list_free(&search->found->lists[i]);
}

static int
take_pieces(void *context, const uint8_t *data, size_t size)
{
	struct search *search = context;
	struct scan *top = &search->top;

	for (const uint8_t *end = data + size; data < end;) {
		const struct piece *piece = (const void *)data;
		const struct repeat *repeats = (const struct repeat *)(piece + 1);
		const struct counted_arc *arcs =
		    (const struct counted_arc *)(repeats + piece->repeat_count);
		const struct subtree *subtrees = (const struct subtree *)(arcs + piece->arc_count);
		const uint32_t base = top->sizes.repeat_count;

		search->rows += piece->rows;
		if (reserve_repeats(top, base + piece->repeat_count))
			return -1;
		for (uint32_t i = 0; i < piece->repeat_count; i++)
			top->repeats[top->sizes.repeat_count++] =
			    (struct repeat){repeats[i].length, .parent = repeats[i].parent + base};
		if (keep_arcs(search, arcs, piece->arc_count, base) ||
		    push_subtrees(search, subtrees, piece->subtree_count, base) ||
		    add_range(search, base, base + piece->repeat_count))
			return -1;
		search->found->edge_count += piece->edges;
		search->found->left_extensions += piece->left_extensions;
		check_budget(search);
		data = (const uint8_t *)((const struct cell *)(subtrees + piece->subtree_count) +
		    piece->cell_count);
	}
	return 0;
}

/* Under a tight cap the order makes do with a small buffer, and leaves the rest to us. */
static int
search_text(struct search *search, suffix_orderer *order)
{
	const struct text *text = search->top.text;
	struct allowance *allowance = search->allowance;
	struct suffix_consumer consumer = {
	    encode_piece, take_pieces, search, .memory = allowance->bytes / 4 * 3};

	while (order(text, search->graph->threads, &consumer)) {
		if (search->rows)
			return -1;
		error_clear();
		if (!consumer.memory)
			return UNSUITED;
		consumer.memory = 0;
	}
	if (close_top_nodes(search, 0))
		return -1;
	allowance->nodes = search->nodes + search->graph->fragment_count;
	allowance->edges = search->found->edge_count;
	allowance->needed = max_u64(bytes_needed(search), allowance->bytes + 1);
	return search->counting || bytes_needed(search) > allowance->bytes ? TOO_LARGE : 0;
}

int
repeats_find(struct repeats *repeats, const struct cdawg *graph, const struct text *text,
    suffix_orderer *order, struct allowance *allowance)
{
	struct search search = {.found = repeats,
	    graph,
	    allowance,
	    .pieces = memory_aligned(graph->threads, sizeof(*search.pieces))};
	int result =
	    !search.pieces || scan_init(&search.top, text) ? -1 : search_text(&search, order);

	repeats->items = search.top.repeats;
	repeats->count = search.top.sizes.repeat_count;
	repeats->pages = search.top.repeat_pages;
	search.top.repeat_pages = (struct pages){0};
	for (unsigned thread = 0; search.pieces && thread < graph->threads; thread++)
		scan_free(&search.pieces[thread]);
	scan_free(&search.top);
	free(search.pieces);
	return result;
}

void
arc_list_free(struct arc_list *list)
{
	pages_free(&list->pages);
	*list = (struct arc_list){0};
}

void
repeats_free(struct repeats *repeats)
{
	for (size_t i = 0; i < ARC_LISTS; i++)
		arc_list_free(&repeats->lists[i]);
	pages_free(&repeats->pages);
	free(repeats->ranges);
	repeats->items = NULL;
	repeats->ranges = NULL;
}
