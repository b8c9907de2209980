/*
 * One pass over the sorted suffixes closes the tree's nodes in postorder.  The suffix links come
 * with it: au is a node when the letter a precedes two children of u, and the nodes that start with
 * a are closed in the same order as those u.
 */
#include "engine/cdawg/private.h"

#include <stdlib.h>

#include "algo/suffix_array.h"
#include "base/progress.h"

enum { SCAN_STEP = 1 << 16 };

/* A leaf or a closed node, whose parent is still open. */
struct orphan {
	uint32_t node; /* NO_NODE for a leaf */
	uint32_t suffix;
};

struct open_node {
	uint32_t length;
	uint32_t first_child; /* among the orphans */
};

struct scan {
	struct suffix_tree *tree;
	const uint32_t *order;
	unsigned words; /* in a set of symbols */

	struct open_node *open;
	struct orphan *orphans;
	uint64_t *left_sets; /* for each orphan, the symbols before it */
	size_t open_count, orphan_count;
	size_t open_capacity, orphan_capacity, set_capacity;

	/* Each symbol has a stretch of `links`, for the links of the nodes that start with it. */
	uint32_t *links;
	uint32_t first_link[ALPHABET_MAX + 1], next_link[ALPHABET_MAX];
};

/* Gives the letters that occur the symbols from 1, and each its stretch of links. */
static int
choose_symbols(struct scan *scan, const uint32_t *occurrences, uint8_t *symbol_of)
{
	struct suffix_tree *tree = scan->tree;

	tree->symbol_count = 1;
	for (unsigned code = 0; code < ALPHABET_MAX; code++) {
		if (!occurrences[code])
			continue;
		unsigned symbol = tree->symbol_count++;

		if (symbol == ALPHABET_MAX)
			return UNSUITED;
		symbol_of[code] = (uint8_t)symbol;
		tree->codes[symbol] = (uint8_t)code;
		scan->next_link[symbol] = scan->first_link[symbol];
		scan->first_link[symbol + 1] = scan->first_link[symbol] + occurrences[code];
	}
	scan->words = (unsigned)divide_up(tree->symbol_count, 64);
	return 0;
}

static int
copy_symbols(struct scan *scan, const struct cdawg *graph, const struct text *text)
{
	uint32_t occurrences[ALPHABET_MAX] = {0};
	uint8_t symbol_of[ALPHABET_MAX], *at = scan->tree->symbols;

	for (size_t i = 0; i < graph->fragment_count; i++) {
		text_unpack(text, graph->fragments[i].start, graph->fragments[i].length, ++at);
		for (const uint8_t *end = at + graph->fragments[i].length; at < end; at++)
			occurrences[*at]++;
	}
	if (choose_symbols(scan, occurrences, symbol_of))
		return UNSUITED;
	at = scan->tree->symbols;
	for (size_t i = 0; i < graph->fragment_count; i++) {
		at++;
		for (const uint8_t *end = at + graph->fragments[i].length; at < end; at++)
			*at = symbol_of[*at];
	}
	return 0;
}

/*
 * Merges the children's sets into the first, and links the nodes that extend `node` to the left.
 * Returns whether two different symbols precede it, where each 0 is different.
 */
ALWAYS_INLINE bool
merge_left_sets(struct scan *scan, size_t first, uint32_t node, unsigned words)
{
	uint64_t *merged = scan->left_sets + first * words;
	unsigned kinds = 0;

	for (unsigned word = 0; word < words; word++) {
		uint64_t once = 0, twice = 0;

		for (size_t i = first; i < scan->orphan_count; i++) {
			twice |= once & scan->left_sets[i * words + word];
			once |= scan->left_sets[i * words + word];
		}
		merged[word] = once;
		kinds += (unsigned)(once != 0) + ((once & (once - 1)) != 0);
		for (twice &= word ? UINT64_MAX : UINT64_MAX << 1; twice; twice &= twice - 1)
			scan->links[scan->next_link[64 * word + trailing_zeros(twice)]++] = node;
	}
	return kinds > 1 || (merged[0] & 1);
}

ALWAYS_INLINE void
close_node(struct scan *scan, unsigned words)
{
	struct suffix_tree *tree = scan->tree;
	struct open_node open = scan->open[--scan->open_count];
	uint32_t node = tree->node_count++, edges = 0;
	bool maximal = merge_left_sets(scan, open.first_child, node, words);
	uint32_t parent = maximal ? node : NO_NODE;

	for (size_t i = open.first_child; i < scan->orphan_count; i++) {
		struct orphan child = scan->orphans[i];
		uint8_t symbol = tree->symbols[child.suffix + open.length];

		edges += symbol != 0;
		if (child.node == NO_NODE) {
			tree->leaf_parents[child.suffix] = parent;
		} else {
			tree->nodes[child.node].parent = parent;
			tree->nodes[child.node].edge_letter = tree->codes[symbol];
		}
	}
	tree->nodes[node] = (struct tree_node){.length = open.length, .number = parent};
	if (maximal) {
		tree->repeat_count++;
		tree->edge_count += edges;
		tree->longest_repeat = (uint32_t)max_u64(tree->longest_repeat, open.length);
	}
	scan->orphans[open.first_child] =
	    (struct orphan){node, scan->orphans[scan->orphan_count - 1].suffix};
	scan->orphan_count = open.first_child + 1;
}

/* A leaf's parent takes the place of its LCP, which has been read by then. */
ALWAYS_INLINE void
scan_suffixes(struct scan *scan, uint32_t first, uint32_t end, unsigned words)
{
	const uint32_t *order = scan->order, *plcp = scan->tree->leaf_parents;
	const uint8_t *symbols = scan->tree->symbols;

	for (uint32_t i = first; i < end; i++) {
		uint32_t suffix = order[i], ahead = order[i + PREFETCH_DISTANCE];
		uint32_t length = i + 1 < scan->tree->size ? plcp[order[i + 1]] : 0;
		unsigned left = suffix ? symbols[suffix - 1] : 0;
		uint64_t *set = scan->left_sets + scan->orphan_count * words;

		__builtin_prefetch(&plcp[ahead], 1);
		__builtin_prefetch(&symbols[ahead]);
		for (unsigned word = 0; word < words; word++)
			set[word] = (uint64_t)(left / 64 == word) << left % 64;
		scan->orphans[scan->orphan_count++] = (struct orphan){NO_NODE, suffix};
		while (scan->open[scan->open_count - 1].length > length)
			close_node(scan, words);
		scan->open[scan->open_count] =
		    (struct open_node){length, (uint32_t)scan->orphan_count - 1};
		scan->open_count += scan->open[scan->open_count - 1].length < length;
	}
}

/* The bytes in use once every node that is open has been closed. */
static uint64_t
scan_bytes(const struct scan *scan, uint64_t *fixed)
{
	const struct suffix_tree *tree = scan->tree;

	*fixed = tree->size * (1 + 2 * sizeof(uint32_t));
	return (tree->node_count + scan->open_count) * (sizeof(*tree->nodes) + sizeof(uint32_t)) +
	    scan->open_count * sizeof(*scan->open) +
	    scan->orphan_count * (sizeof(*scan->orphans) + scan->words * sizeof(uint64_t));
}

static int
scan_all(struct scan *scan, struct budget *budget)
{
	uint32_t size = scan->tree->size;

	progress_phase("building the graph", size);
	for (uint32_t done = 0, step; done < size; done += step) {
		uint64_t fixed, grown = scan_bytes(scan, &fixed);

		if (budget_check(budget, fixed + grown, 1))
			return TOO_LARGE;
		step = (uint32_t)min_u64(size - done, SCAN_STEP);
		if (RESERVE(scan->open, scan->open_capacity, scan->open_count + step + 2) ||
		    RESERVE(scan->orphans, scan->orphan_capacity, scan->orphan_count + step) ||
		    RESERVE(scan->left_sets, scan->set_capacity,
			(scan->orphan_count + step) * scan->words))
			return -1;
		if (done == 0)
			scan->open[scan->open_count++] = (struct open_node){0, 0};
		if (scan->words == 1)
			scan_suffixes(scan, done, done + step, 1);
		else
			scan_suffixes(scan, done, done + step, scan->words);
		progress_advance(step);
	}
	close_node(scan, scan->words);
	return 0;
}

static void
place_links(const struct scan *scan)
{
	struct tree_node *node = scan->tree->nodes;

	for (unsigned symbol = 1; symbol < scan->tree->symbol_count; symbol++)
		for (uint32_t i = scan->first_link[symbol]; i < scan->next_link[symbol]; i++) {
			node->suffix_link = scan->links[i];
			node++->first_letter = scan->tree->codes[symbol];
		}
}

int
suffix_tree_build(struct suffix_tree *tree, const struct cdawg *graph, const struct text *text,
    struct budget *budget)
{
	uint32_t size = (uint32_t)(graph->letter_count + graph->fragment_count + 1), *order = NULL;
	struct scan scan = {.tree = tree};
	int result = -1;

	*tree = (struct suffix_tree){.size = size};
	progress_phase("sorting suffixes", 0);
	if (!(tree->symbols = array_new(size + PLCP_PADDING, 1)) ||
	    (result = copy_symbols(&scan, graph, text)))
		return result;
	result = -1;
	if ((scan.order = order = array_new(size + PREFETCH_DISTANCE, sizeof(*order))) &&
	    (tree->leaf_parents = array_new(size + PREFETCH_DISTANCE, sizeof(uint32_t))) &&
	    !suffix_array_of_bytes(tree->symbols, size, order) &&
	    !plcp_of_bytes(tree->symbols, size, order, graph->threads, tree->leaf_parents) &&
	    (tree->nodes = array_new(size, sizeof(*tree->nodes))) &&
	    (scan.links = array_new(size, sizeof(*scan.links))))
		result = scan_all(&scan, budget);
	if (!result)
		place_links(&scan);
	free(order);
	free(scan.links);
	free(scan.open);
	free(scan.orphans);
	free(scan.left_sets);
	return result;
}

void
suffix_tree_free(struct suffix_tree *tree)
{
	free(tree->symbols);
	free(tree->nodes);
	free(tree->leaf_parents);
}
