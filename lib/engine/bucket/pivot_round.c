/*
 * The suffixes of a group branch off the path of a pivot, and those that leave it at the same place
 * by the same letter form the next groups.  As in quicksort, a random pivot at least halves a
 * suffix's group every other round on average, however long the repeats are.
 */
#include "engine/bucket/private.h"

#include "algo/number_sort.h"

enum { PREFETCH_ITEMS = 4 };

/*
 * A key holds, from the top: how far short of `reach` a suffix leaves, its letter, its index.  For
 * a consumer of suffixes the keys are in their order: the distance is taken from `reach` for those
 * below the pivot and added to it for the others, and a break is letter 0.
 */
struct round {
	struct worker *worker;
	const struct job *job;
	struct suffix_group group;
	uint64_t pivot; /* like all positions here, past the letters that the group shares */
	uint64_t reach;
	unsigned letter_shift, distance_shift;

	/* The suffix before the one at hand, and how far it follows the pivot. */
	uint64_t previous, previous_lcp;

	/* The last periodic stretch seen: from `run_start`, a letter equals that a period on. */
	uint64_t period, run_start, run_end;
};

static unsigned
letter_at(const struct job *job, uint64_t position)
{
	return text_is_break(job->text, position) ? job->format.no_letter
						  : text_code(job->text, position);
}

/*
 * A suffix that starts inside the previous one's match lies in a tandem repeat.  It shares with the
 * previous one all up to the repeat's end, which is found once; and of the three pairs among them
 * and the pivot, the two that share least share equally much.
 */
static int
follow_pivot(struct round *round, uint64_t position, uint64_t *lcp)
{
	struct lce *lce = round->job->lce;
	uint64_t previous = round->previous, known = 0;

	if (position > previous && position - previous <= round->previous_lcp) {
		if (position - previous != round->period || previous < round->run_start ||
		    previous > round->run_end) {
			round->period = position - previous;
			round->run_start = previous;
			if (lce_query(lce, previous, position, UINT64_MAX, &round->run_end))
				return -1;
			round->run_end += previous;
		}
		uint64_t in_run = min_u64(round->run_end - previous, round->reach);

		*lcp = known = min_u64(in_run, round->previous_lcp);
		if (in_run != round->previous_lcp)
			return 0;
	}
	if (lce_query(lce, round->pivot + known, position + known, round->reach - known, lcp))
		return -1;
	*lcp += known;
	return 0;
}

static uint64_t
sorting_letter(const struct job *job, uint64_t position)
{
	return text_is_break(job->text, position) ? 0 : text_code(job->text, position) + 1;
}

static uint64_t
sorting_key(const struct round *round, uint64_t position, uint64_t lcp)
{
	if (lcp == round->reach)
		return lcp << round->distance_shift;
	const uint64_t letter = sorting_letter(round->job, position + lcp);
	const bool below = letter < sorting_letter(round->job, round->pivot + lcp);

	return (below ? lcp : 2 * round->reach - lcp) << round->distance_shift |
	    letter << round->letter_shift;
}

static int
make_keys(struct round *round, uint64_t *keys)
{
	const struct job *job = round->job;
	const struct suffix_group group = round->group;

	for (size_t i = 0; i < group.count; i++) {
		uint64_t position = item_position(&job->format, group.items[i]) + group.depth,
			 lcp = round->reach;

		if (i + PREFETCH_ITEMS < group.count)
			item_prefetch(
			    &job->format, job->text, group.items[i + PREFETCH_ITEMS], group.depth);
		if (position != round->pivot) {
			if (follow_pivot(round, position, &lcp))
				return -1;
			round->previous = position;
			round->previous_lcp = lcp;
		}
		if (job->consumer) {
			keys[i] = sorting_key(round, position, lcp) | i;
			continue;
		}
		uint64_t letter = lcp < round->reach ? letter_at(job, position + lcp) : 0;

		keys[i] = (round->reach - lcp) << round->distance_shift |
		    letter << round->letter_shift | i;
	}
	return 0;
}

static void
reorder_items(const struct round *round, const uint64_t *keys, uint64_t *spare)
{
	const struct suffix_group group = round->group;

	for (size_t i = 0; i < group.count; i++)
		spare[i] = group.items[keys[i] & low_bits(round->letter_shift)];
	memcpy(group.items, spare, group.count * sizeof(*spare));
}

/*
 * From the far end of the pivot's path: the first subtree holds the pivot, and goes into each node.
 */
static int
build_path(const struct round *round, const uint64_t *keys)
{
	const struct suffix_group group = round->group;
	const struct item_format *format = &round->job->format;
	struct tree *tree = round->worker->tree;
	size_t children = 0;

	tree_start(tree, round->job, round->worker->emitter);
	for (size_t start = 0, end; start < group.count; start = end) {
		uint64_t key = keys[start], lcp = round->reach - (key >> round->distance_shift);
		unsigned letter = (unsigned)(key >> round->letter_shift) & format->left_mask;

		for (end = start + 1;
		     end < group.count && (keys[end] ^ key) >> round->letter_shift == 0;)
			end++;
		if (start && children == 1)
			tree_set_letter(tree, letter_at(round->job, round->pivot + lcp));
		struct suffix_group part = {
		    group.items + start, end - start, group.depth + lcp + (start > 0)};
		int mixed = tree_push(tree, part.items, part.count);

		if (mixed < 0 ||
		    (mixed && (!start || letter != format->no_letter) &&
			worker_defer(round->worker, part, group)))
			return -1;
		tree_set_letter(tree, letter);
		children++;
		if (start && (end == group.count || (keys[end] ^ key) >> round->distance_shift)) {
			if (tree_join(tree, children, group.depth + lcp))
				return -1;
			children = 1;
		}
	}
	return 0;
}

/* In place of build_path, for a consumer of suffixes. */
static int
note_parts(const struct round *round, const uint64_t *keys)
{
	const struct suffix_group group = round->group;
	const struct item_format *format = &round->job->format;
	uint64_t *lcps = worker_lcp(round->worker, group), previous = 0;

	for (size_t start = 0, end; start < group.count; start = end) {
		const uint64_t rank = keys[start] >> round->distance_shift,
			       lcp = min_u64(rank, 2 * round->reach - rank);
		const bool has_letter = keys[start] >> round->letter_shift & format->left_mask;
		const uint64_t depth = group.depth + lcp + has_letter;

		if (start)
			lcps[start] = group.depth + min_u64(previous, lcp);
		previous = lcp;
		for (end = start + 1;
		     end < group.count && (keys[end] ^ keys[start]) >> round->letter_shift == 0;
		     end++)
			lcps[end] = depth;
		const unsigned last_left = item_left(format, group.items[end - 1]);

		if ((has_letter || lcp == round->reach) && end - start > 1 &&
		    (last_left != item_left(format, group.items[start]) ||
			last_left == format->no_letter) &&
		    worker_defer(round->worker,
			(struct suffix_group){group.items + start, end - start, depth}, group))
			return -1;
	}
	return 0;
}

int
pivot_round(struct worker *worker, struct suffix_group group)
{
	const struct job *job = worker->job;
	const struct item_format *format = &job->format;
	uint64_t chosen =
	    mix_bits(item_position(format, group.items[0]) + mix_bits(group.depth)) % group.count;
	struct round round = {.worker = worker,
	    .job = job,
	    .group = group,
	    .pivot = item_position(format, group.items[chosen]) + group.depth,
	    .letter_shift = bit_width(group.count)};

	round.distance_shift = round.letter_shift + bit_width(format->left_mask);
	round.reach =
	    min_u64(min_u64(job->query->max_length - 1 - group.depth, text_span(job->text)),
		low_bits(63 - round.distance_shift));
	if (pages_reserve(&worker->keys, group.count, sizeof(uint64_t), PAGES_DENSE) ||
	    make_keys(&round, worker->keys.data))
		return -1;
	sort_numbers(worker->keys.data, worker->spare.data, group.count);
	reorder_items(&round, worker->keys.data, worker->spare.data);
	return (job->consumer ? note_parts : build_path)(&round, worker->keys.data);
}
