/*
 * The masks and lengths of a range's generalized words, for a comparison that needs no more.  With
 * four letters and up to 64 texts, a subtree is four labels, one for each left letter.  A node's
 * labels are the OR of its children's, and each child ub gives four masks.
 */
#include "engine/bucket/private.h"

enum { LETTERS = 4, CHILDREN_MAX = LETTERS + 1, BATCH = 1024 };

typedef uint64_t labels __attribute__((vector_size(LETTERS * sizeof(uint64_t))));

static const labels LANE_OF_LEFT[LETTERS + 1] = {
    {UINT64_MAX}, {0, UINT64_MAX}, {0, 0, UINT64_MAX}, {0, 0, 0, UINT64_MAX}};

struct labelled_subtree {
	labels by_left; /* the texts in which each letter precedes it */
	uint64_t texts;
	int room; /* it is a branch of the nodes that are less deep than this */
};

struct mask_batch {
	size_t count;
	struct masked_length words[BATCH + CHILDREN_MAX * LETTERS];
};

bool
masks_suit(const struct job *job)
{
	const struct query *query = job->query;

	return query->compare_masks && !query->canonical && job->label_words == 1 &&
	    job->format.no_letter == LETTERS &&
	    (job->prefix_letters > 0 || query->shard.count == 1);
}

/* Makes a leaf of the ties from `start`, and returns their end.  `mixed`: a text has two lefts. */
ALWAYS_INLINE size_t
make_leaf(const struct job *job, const struct item_format *format, struct suffix_range range,
    size_t start, struct labelled_subtree *leaf, bool *mixed)
{
	const uint64_t *item = range.items + start, *end = range.items + range.count, first = *item;
	uint64_t all = 0, twice = 0;
	labels by_left = {0};

	/* The items are in the order of their left letters. */
	do {
		const uint64_t last = *item | low_bits(format->left_shift);
		uint64_t texts = 0;

		do
			texts |= UINT64_C(1)
			    << text_map_find(&job->texts, item_position(format, *item));
		while (++item < end && *item <= last);
		by_left |= LANE_OF_LEFT[item_left(format, last)] & texts;
		twice |= all & texts;
		all |= texts;
	} while (item < end && items_tie(format, first, *item));
	leaf->by_left = by_left;
	leaf->texts = all;
	leaf->room = (int)item_room(format, first);
	*mixed = twice;
	return (size_t)(item - range.items);
}

/* Replaces two or more subtrees by their parent, which is `lcp` letters deep. */
ALWAYS_INLINE void
join(struct labelled_subtree *first, const struct labelled_subtree *end, int lcp, uint64_t length,
    struct mask_batch *batch)
{
	labels by_left = first[0].by_left | first[1].by_left;
	uint64_t all = first[0].texts | first[1].texts;
	size_t count = batch->count;

	for (const struct labelled_subtree *child = first + 2; child < end; child++) {
		by_left |= child->by_left;
		all |= child->texts;
	}
	for (const struct labelled_subtree *child = first; child < end; child++) {
		const labels masks =
		    by_left & ~child->by_left & (child->room > lcp ? child->texts : 0);

#pragma GCC unroll 4
		for (unsigned a = 0; a < LETTERS; a++) {
			batch->words[count] = (struct masked_length){masks[a], length, 1};
			count += masks[a] != 0;
		}
	}
	batch->count = count;
	first->by_left = by_left;
	first->texts = all;
	first->room = KEY_LETTERS_MAX;
}

ALWAYS_INLINE int
report_body(struct worker *worker, struct suffix_range range)
{
	const struct job own = *worker->job, *job = &own;
	const struct item_format format = {.bits = 2,
	    .key_letters = job->format.key_letters,
	    job->format.room_shift,
	    job->format.left_shift,
	    job->format.room_mask,
	    7,
	    LETTERS};
	struct labelled_subtree subtrees[(KEY_LETTERS_MAX + 1) * CHILDREN_MAX], *next = subtrees;
	struct {
		int lcp;
		struct labelled_subtree *first;
	} open[KEY_LETTERS_MAX + 2], *top = open;
	struct mask_batch batch;

	top->lcp = -1;
	batch.count = 0;
	for (size_t start = 0, end; start < range.count; start = end) {
		bool mixed;

		end = make_leaf(job, &format, range, start, next++, &mixed);
		if (mixed && defer_tie(worker, range, start, end))
			return -1;
		int lcp = end < range.count
		    ? items_lcp(&format, range.items[start], range.items[end])
		    : -1;

		for (; top > open && top->lcp > lcp; top--) {
			const uint64_t length = range.depth + (unsigned)top->lcp + 2;
			const size_t before = batch.count;

			join(top->first, next, top->lcp, length, &batch);
			next = top->first + 1;
			batch.count = query_takes_length(job->query, length) ? batch.count : before;
			if (batch.count >= BATCH) {
				if (job->query->compare_masks(
					worker->emitter, batch.words, batch.count))
					return -1;
				batch.count = 0;
			}
		}
		top[1].lcp = lcp;
		top[1].first = next - 1;
		top += top->lcp < lcp;
	}
	return job->query->compare_masks(worker->emitter, batch.words, batch.count);
}

WITH_AVX2_CLONE(
    int, report, report_body, (struct worker * worker, struct suffix_range range), (worker, range))

int
masks_report(struct worker *worker, struct suffix_range range)
{
	return report(worker, range);
}
