/*
 * Builds a range's suffix tree from the bottom up, and reports its nodes as contexts.  A finished
 * subtree is remembered only by its cells: for each left letter, the number, a position and the
 * label of its suffixes with that letter.  Subtrees wait on a stack until their parent is joined.
 */
#include "engine/bucket/private.h"

#include <stdlib.h>

struct cell {
	uint64_t count, position;
	unsigned left;
};

struct subtree {
	size_t first, end; /* its cells */
	unsigned letter;
};

/* A left letter a of the node that is being joined. */
struct left_extension {
	struct branch whole;     /* au */
	struct branch *branches; /* each aub */
	unsigned branch_count;
	bool present; /* false between nodes */
	uint64_t *texts;
};

struct tree {
	const struct job *job;
	struct emitter *emitter;
	unsigned letters;
	size_t words; /* in a label */

	struct cell *cells;
	uint64_t *cell_texts;
	struct subtree *subtrees;
	size_t cell_count, cell_capacity, text_capacity, subtree_count, subtree_capacity;

	/* The node that is being joined; each array has a place for no letter too. */
	struct left_extension lefts[NARROW_LETTERS + 1];
	unsigned present[NARROW_LETTERS + 1], present_count;
	struct branch of_core[NARROW_LETTERS + 1];
	unsigned core_branches;
	struct branch *branch_store;
	uint64_t *text_store, *core_texts, *twice; /* `twice`: the texts with two left letters */
};

uint64_t
tree_memory(const struct job *job)
{
	uint64_t side = job->format.no_letter + 1, label = job->label_words * sizeof(uint64_t);

	return sizeof(struct tree) +
	    side * side *
	    (sizeof(struct branch) +
		2 * (job->format.key_letters + 2) * (sizeof(struct cell) + label));
}

struct tree *
tree_new(const struct job *job)
{
	struct tree *tree = memory_zeroed(1, sizeof(*tree));
	size_t side = job->format.no_letter + 1, words = job->label_words;

	if (!tree || !(tree->branch_store = memory_alloc(side * side, sizeof(struct branch))) ||
	    !(tree->text_store = memory_alloc((2 * side + 1) * words, sizeof(uint64_t)))) {
		tree_free(tree);
		return NULL;
	}
	tree->letters = job->format.no_letter;
	tree->words = words;
	tree->core_texts = tree->text_store + side * words;
	tree->twice = tree->core_texts + side * words;
	for (size_t letter = 0; letter < side; letter++) {
		tree->lefts[letter].branches = tree->branch_store + letter * side;
		tree->lefts[letter].texts = tree->text_store + letter * words;
	}
	return tree;
}

bool
tree_serves(const struct tree *tree, const struct job *job)
{
	return tree && tree->letters == job->format.no_letter && tree->words == job->label_words;
}

void
tree_free(struct tree *tree)
{
	if (!tree)
		return;
	free(tree->cells);
	free(tree->cell_texts);
	free(tree->subtrees);
	free(tree->branch_store);
	free(tree->text_store);
	free(tree);
}

void
tree_start(struct tree *tree, const struct job *job, struct emitter *emitter)
{
	tree->job = job;
	tree->emitter = emitter;
	tree->cell_count = tree->subtree_count = 0;
}

ALWAYS_INLINE void
clear_texts(uint64_t *texts, size_t words)
{
	for (size_t i = 0; i < words; i++)
		texts[i] = 0;
}

ALWAYS_INLINE void
add_texts(uint64_t *to, const uint64_t *from, size_t words)
{
	for (size_t i = 0; i < words; i++)
		to[i] |= from[i];
}

ALWAYS_INLINE bool
texts_meet(const uint64_t *a, const uint64_t *b, size_t words)
{
	uint64_t common = 0;

	for (size_t i = 0; i < words; i++)
		common |= a[i] & b[i];
	return common != 0;
}

/* Finds the texts that are in two of the cells from `first` on, and tells whether there are any. */
ALWAYS_INLINE bool
find_twice(struct tree *tree, size_t first, size_t words)
{
	uint64_t any = 0;

	for (size_t i = 0; i < words; i++) {
		uint64_t once = 0, twice = 0;

		for (size_t cell = first; cell < tree->cell_count; cell++) {
			twice |= once & tree->cell_texts[cell * words + i];
			once |= tree->cell_texts[cell * words + i];
		}
		any |= tree->twice[i] = twice;
	}
	return any != 0;
}

/* Below a subtree, a private word aub needs an au that has several owners. */
static bool
any_shared(const struct tree *tree, size_t first)
{
	while (first < tree->cell_count && !label_is_shared(&tree->cell_texts[first]))
		first++;
	return first < tree->cell_count;
}

ALWAYS_INLINE int
push(struct tree *tree, const uint64_t *items, size_t count, size_t words)
{
	const struct item_format *format = &tree->job->format;
	size_t first = tree->cell_count, most = first + tree->letters + 1, end = first;

	if (RESERVE(tree->cells, tree->cell_capacity, most) ||
	    (words && RESERVE(tree->cell_texts, tree->text_capacity, most * words)) ||
	    RESERVE(tree->subtrees, tree->subtree_capacity, tree->subtree_count + 1))
		return -1;
	for (size_t i = 0; i < count; i++) {
		uint64_t position = item_position(format, items[i]);

		if (i == 0 || (items[i] ^ items[i - 1]) >> format->left_shift & format->left_mask) {
			if (words)
				clear_texts(tree->cell_texts + end * words, words);
			tree->cells[end++] =
			    (struct cell){0, position, item_left(format, items[i])};
		}
		tree->cells[end - 1].count += !tree->job->counts_circles ||
		    layout_in_first_round(&tree->job->text->layout, position);
		uint64_t *label = words ? tree->cell_texts + (end - 1) * words : NULL;

		/* Once a cell has several owners, it does not matter which. */
		if (words && !(tree->job->query->owners && label_is_shared(label)))
			job_add_to_label(tree->job, label, position);
	}
	tree->cell_count = end;
	tree->subtrees[tree->subtree_count++] = (struct subtree){first, end, 0};
	if (end - first < 2 || !words)
		return end - first > 1;
	return tree->job->query->owners ? any_shared(tree, first) : find_twice(tree, first, words);
}

int
tree_push(struct tree *tree, const uint64_t *items, size_t count)
{
	if (tree->words == 0)
		return push(tree, items, count, 0);
	return tree->words == 1 ? push(tree, items, count, 1)
				: push(tree, items, count, tree->words);
}

void
tree_set_letter(struct tree *tree, unsigned letter)
{
	tree->subtrees[tree->subtree_count - 1].letter = letter;
}

/* An insertion sort, as only the pivot and the subtrees that end at a break are out of order. */
static void
order_by_letter(struct subtree *subtrees, size_t count)
{
	for (size_t i = 1; i < count; i++) {
		struct subtree moved = subtrees[i];
		size_t at = i;

		for (; at && subtrees[at - 1].letter > moved.letter; at--)
			subtrees[at] = subtrees[at - 1];
		subtrees[at] = moved;
	}
}

/* Adds a child's cells to the node's left letters, and the child to the branches of u. */
ALWAYS_INLINE void
gather(struct tree *tree, const struct subtree *child, size_t words)
{
	bool real = child->letter != tree->letters;
	uint64_t *core_texts = tree->core_texts + tree->core_branches * words, count = 0;

	clear_texts(core_texts, words);
	for (size_t i = child->first; i < child->end; i++) {
		const struct cell *cell = &tree->cells[i];
		const uint64_t *texts = words ? tree->cell_texts + i * words : NULL;
		struct left_extension *left = &tree->lefts[cell->left];

		if (!left->present) {
			left->present = true;
			left->whole = (struct branch){0, cell->position, left->texts, cell->left};
			left->branch_count = 0;
			clear_texts(left->texts, words);
			tree->present[tree->present_count++] = cell->left;
		}
		left->whole.count += cell->count;
		left->branches[left->branch_count] =
		    (struct branch){cell->count, cell->position - 1, texts, child->letter};
		left->branch_count += real;
		add_texts(left->texts, texts, words);
		add_texts(core_texts, texts, words);
		count += cell->count;
	}
	tree->of_core[tree->core_branches] = (struct branch){count, 0, core_texts, child->letter};
	tree->core_branches += real;
}

ALWAYS_INLINE int
report_node(struct tree *tree, uint64_t length, size_t words)
{
	const struct text *text = tree->job->text;
	struct context context = {.length = length,
	    .handle = tree->lefts[tree->present[0]].whole.handle,
	    .left_special = tree->present_count - tree->lefts[tree->letters].present > 1,
	    .of_core = tree->of_core,
	    .core_branches = tree->core_branches};

	for (size_t i = 0; i < words; i++) {
		uint64_t once = 0;

		tree->twice[i] = 0;
		for (unsigned j = 0; j < tree->present_count; j++) {
			tree->twice[i] |= once & tree->lefts[tree->present[j]].texts[i];
			once |= tree->lefts[tree->present[j]].texts[i];
		}
	}
	for (unsigned j = 0; j < tree->present_count; j++)
		context.count += tree->lefts[tree->present[j]].whole.count;
	if (length == 0)
		context.count =
		    text->letter_count << text->both_strands >> tree->job->counts_circles;
	for (unsigned j = 0; j < tree->present_count; j++) {
		const struct left_extension *left = &tree->lefts[tree->present[j]];

		/* Where u always follows a, aub occurs whenever ub does. */
		if (tree->present[j] == tree->letters ||
		    (words && !tree->job->query->owners &&
			!texts_meet(left->texts, tree->twice, words)))
			continue;
		context.left = left->whole;
		context.of_left = left->branches;
		context.left_branches = left->branch_count;
		if (emit_context(tree->emitter, &context))
			return -1;
	}
	return 0;
}

ALWAYS_INLINE int
join(struct tree *tree, size_t count, uint64_t length, size_t words)
{
	struct subtree *children = tree->subtrees + tree->subtree_count - count;
	size_t first = children[0].first, end = first;

	order_by_letter(children, count);
	tree->present_count = tree->core_branches = 0;
	for (size_t i = 0; i < count; i++)
		gather(tree, &children[i], words);
	int result = tree->present_count > 1 && query_takes_length(tree->job->query, length + 2)
	    ? report_node(tree, length, words)
	    : 0;

	for (unsigned j = 0; j < tree->present_count; j++, end++) {
		struct left_extension *left = &tree->lefts[tree->present[j]];

		tree->cells[end] =
		    (struct cell){left->whole.count, left->whole.handle, tree->present[j]};
		for (size_t i = 0; i < words; i++)
			tree->cell_texts[end * words + i] = left->texts[i];
		left->present = false;
	}
	tree->cell_count = end;
	tree->subtree_count -= count - 1;
	children[0] = (struct subtree){first, end, 0};
	return result;
}

int
tree_join(struct tree *tree, size_t subtrees, uint64_t length)
{
	if (tree->words == 0)
		return join(tree, subtrees, length, 0);
	return tree->words == 1 ? join(tree, subtrees, length, 1)
				: join(tree, subtrees, length, tree->words);
}

static int
spell(const void *engine, const struct context *context, unsigned thread, uint64_t first,
    uint64_t count, uint8_t *codes)
{
	(void)thread;
	text_unpack(engine, context->handle + first, count, codes);
	return 0;
}

static uint64_t
locate(const void *engine, const struct context *context, const struct branch *right)
{
	(void)engine, (void)right;
	return context->left.handle - 1;
}

struct speller
tree_speller(const struct job *job)
{
	return (struct speller){.engine = job->text,
	    .spell = spell,
	    .locate = locate,
	    .keeps_to_shard = job->prefix_letters > 0};
}
