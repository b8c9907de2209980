/*
 * The suffixes of a range branch off the path of a pivot, and those that leave it at the same place
 * by the same letter form the next ranges.  As in quicksort, a random pivot at least halves a
 * suffix's range every other round on average, however long the repeats are.
 */
#include "engine/bucket/private.h"

#include "algo/number_sort.h"

static void
reorder_items(const struct pivot_round *round, const uint64_t *keys, uint64_t *spare)
{
	const struct suffix_range range = round->range;

	for (size_t i = 0; i < range.count; i++)
		spare[i] = range.items[keys[i] & low_bits(round->letter_shift)];
	memcpy(range.items, spare, range.count * sizeof(*spare));
}

/*
 * From the far end of the pivot's path: the first subtree holds the pivot, and goes into each node.
 */
static int
build_path(const struct pivot_round *round, const uint64_t *keys)
{
	const struct suffix_range range = round->range;
	const struct item_format *format = &round->job->format;
	struct tree *tree = round->worker->tree;
	size_t children = 0;

	tree_start(tree, round->job, round->worker->emitter);
	for (size_t start = 0, end; start < range.count; start = end) {
		uint64_t key = keys[start], lcp = round->reach - (key >> round->distance_shift);
		unsigned letter = (unsigned)(key >> round->letter_shift) & format->left_mask;

		for (end = start + 1;
		     end < range.count && (keys[end] ^ key) >> round->letter_shift == 0;)
			end++;
		if (start && children == 1)
			tree_set_letter(tree, job_letter_at(round->job, round->pivot + lcp));
		struct suffix_range part = {
		    range.items + start, end - start, range.depth + lcp + (start > 0)};
		int mixed = tree_push(tree, part.items, part.count);

		if (mixed < 0 ||
		    (mixed && (!start || letter != format->no_letter) &&
			worker_defer(round->worker, part, range)))
			return -1;
		tree_set_letter(tree, letter);
		children++;
		if (start && (end == range.count || (keys[end] ^ key) >> round->distance_shift)) {
			if (tree_join(tree, children, range.depth + lcp))
				return -1;
			children = 1;
		}
	}
	return 0;
}

/* A child of a node on the pivot's path. */
struct path_child {
	uint64_t lefts; /* a bit for each letter before it, and one for none */
	unsigned letter;
};

/* Each word aub where a comes before the node but not before its child ub. */
static int
emit_absent(const struct pivot_round *round, uint64_t lcp, uint64_t lefts,
    struct path_child *children, size_t count)
{
	const struct job *job = round->job;
	struct context context = {
	    .length = round->range.depth + lcp, .handle = round->pivot - round->range.depth};

	children[0].letter = job_letter_at(job, round->pivot + lcp);
	for (size_t i = 0; i < count && query_takes_length(job->query, context.length + 2); i++)
		for (uint64_t rest = lefts & ~children[i].lefts;
		     rest && children[i].letter != job->format.no_letter; rest &= rest - 1) {
			context.left.letter = trailing_zeros(rest);
			if (emit_branch(round->worker->emitter, &context,
				&(struct branch){.letter = children[i].letter}, NULL))
				return -1;
		}
	return 0;
}

/*
 * In place of build_path where only absent words are wanted, for which a subtree is its set of left
 * letters.
 */
ALWAYS_INLINE int
sweep_path_body(const struct pivot_round *round, const uint64_t *keys)
{
	const struct suffix_range range = round->range;
	const struct item_format format = round->job->format;
	const struct query *query = round->job->query;
	struct emitter *emitter = round->worker->emitter;
	const bool counting = emitter_counts_only(emitter);
	struct path_child children[64 + 1];
	uint64_t all = 0, total = 0;
	size_t count = 0;

	for (size_t start = 0, end = 0; start < range.count; start = end) {
		const uint64_t key = keys[start],
			       lcp = round->reach - (key >> round->distance_shift);
		struct path_child child = {
		    0, (unsigned)(key >> round->letter_shift) & format.left_mask};

		do
			child.lefts |= UINT64_C(1) << item_left(&format, range.items[end]);
		while (++end < range.count && (keys[end] ^ key) >> round->letter_shift == 0);
		if (child.lefts & (child.lefts - 1) &&
		    (!start || child.letter != format.no_letter) &&
		    worker_defer(round->worker,
			(struct suffix_range){
			    range.items + start, end - start, range.depth + lcp + (start > 0)},
			range))
			return -1;
		/* Only at the deepest node can the pivot itself have ended. */
		if (start && count == 1 && all == 0)
			children[0].letter = job_letter_at(round->job, round->pivot + lcp);
		children[count++] = child;
		all |= start ? child.lefts | children[0].lefts : 0;
		if (!start ||
		    (end < range.count && (keys[end] ^ key) >> round->distance_shift == 0))
			continue;
		const uint64_t lefts = all & low_bits(format.no_letter),
			       length = range.depth + lcp + 2;
		uint64_t words = 0;

		for (size_t i = 0; i < count; i++)
			words += children[i].letter == format.no_letter
			    ? 0
			    : count_ones(lefts & ~children[i].lefts);
		total += query_takes_length(query, length) ? words : 0;
		if (!counting
			? emit_absent(round, lcp, lefts, children, count)
			: query->needs.lengths && emit_lengths(emitter, length, length, words))
			return -1;
		children[0] = (struct path_child){all, 0};
		count = 1;
	}
	return counting && !query->needs.lengths
	    ? emit_lengths(emitter, query->min_length, query->min_length, total)
	    : 0;
}

WITH_AVX2_CLONE(int, sweep_path, sweep_path_body,
    (const struct pivot_round *round, const uint64_t *keys), (round, keys))

/* In place of build_path, for a consumer of suffixes. */
static int
note_parts(const struct pivot_round *round, const uint64_t *keys)
{
	const struct suffix_range range = round->range;
	const struct item_format *format = &round->job->format;
	uint64_t *lcps = worker_lcp(round->worker, range), previous = 0;

	for (size_t start = 0, end; start < range.count; start = end) {
		const uint64_t rank = keys[start] >> round->distance_shift,
			       lcp = min_u64(rank, 2 * round->reach - rank);
		const bool has_letter = keys[start] >> round->letter_shift & format->left_mask;
		const uint64_t depth = range.depth + lcp + has_letter;

		if (start)
			lcps[start] = range.depth + min_u64(previous, lcp);
		previous = lcp;
		for (end = start + 1;
		     end < range.count && (keys[end] ^ keys[start]) >> round->letter_shift == 0;
		     end++)
			lcps[end] = depth;
		const unsigned last_left = item_left(format, range.items[end - 1]);

		if ((has_letter || lcp == round->reach) && end - start > 1 &&
		    (last_left != item_left(format, range.items[start]) ||
			last_left == format->no_letter || round->job->consumer->depth) &&
		    worker_defer(round->worker,
			(struct suffix_range){range.items + start, end - start, depth}, range))
			return -1;
	}
	return 0;
}

int
pivot_round(struct worker *worker, struct suffix_range range, size_t pivot)
{
	const struct job *job = worker->job;
	const struct item_format *format = &job->format;
	const struct query *query = job->query;
	const bool only_absent = job->by_lanes && query->kind == WORD_ABSENT &&
	    !query->needs.counts && !query->needs.positions && format->no_letter < 64;
	struct pivot_round round = {worker, job, range,
	    item_position(format, range.items[pivot]) + range.depth,
	    .letter_shift = bit_width(range.count)};

	round.distance_shift = round.letter_shift + bit_width(format->left_mask);
	round.reach =
	    min_u64(min_u64(job->query->max_length - 1 - range.depth, text_span(job->text)),
		low_bits(63 - round.distance_shift));
	if (pages_reserve(&worker->keys, range.count, sizeof(uint64_t), PAGES_DENSE) ||
	    pivot_make_keys(&round, worker->keys.data))
		return -1;
	sort_numbers(worker->keys.data, worker->spare.data, range.count);
	reorder_items(&round, worker->keys.data, worker->spare.data);
	return (job->consumer ? note_parts
		: only_absent ? sweep_path
			      : build_path)(&round, worker->keys.data);
}
