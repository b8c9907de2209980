/* The suffix tree of a text's fragments, with suffix links, from its sorted suffixes. */
#ifndef ENGINE_CDAWG_SUFFIX_TREE_H
#define ENGINE_CDAWG_SUFFIX_TREE_H

#include "engine/cdawg/builder.h"

/* A word that is followed by two different letters, or repeats and ends a fragment. */
struct __attribute__((packed, aligned(2))) tree_node {
	uint32_t length;
	uint32_t parent; /* NO_NODE unless the parent is a maximal repeat */
	uint32_t suffix_link;
	uint32_t number;     /* NO_NODE unless it is a maximal repeat; else free for the caller */
	uint8_t edge_letter; /* set if `parent` is */
	uint8_t first_letter;
};

struct suffix_tree {
	/* The fragments, each between two 0s.  Symbol s is the letter codes[s]. */
	uint8_t *symbols;
	uint32_t size;
	uint8_t codes[ALPHABET_MAX];
	unsigned symbol_count;

	struct tree_node *nodes; /* in postorder, so the root is the last */
	uint32_t node_count;
	uint32_t *leaf_parents; /* by place in `symbols`; as `parent` above */

	uint32_t repeat_count, longest_repeat; /* of maximal repeats */
	uint64_t edge_count;                   /* their right extensions */
};

/* The tree needs suffix_tree_free whatever the result. */
int suffix_tree_build(struct suffix_tree *tree, const struct cdawg *graph, const struct text *text,
    struct budget *budget);
void suffix_tree_free(struct suffix_tree *tree);

#endif
