#include "engine/bucket/private.h"

#include "base/machine.h"

enum { LETTERS = 4, CHILDREN_MAX = LETTERS + 1, BATCH = 1024 };

struct labelled_subtree {
	uint64_t by_left[LETTERS]; /* the texts in which each letter precedes it */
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
make_leaf(const struct job *job, const struct item_format *format, struct suffix_group group,
    size_t start, struct labelled_subtree *leaf, bool *mixed)
{
	const uint64_t *item = group.items + start, *end = group.items + group.count, first = *item;
	uint64_t twice = 0;

	*leaf = (struct labelled_subtree){.room = (int)item_room(format, first)};
	/* The items are in the order of their left letters. */
	do {
		const uint64_t last = *item | low_bits(format->left_shift);
		uint64_t texts = 0;

		do
			texts |= UINT64_C(1)
			    << text_map_find(&job->texts, item_position(format, *item));
		while (++item < end && *item <= last);
#pragma GCC unroll 4
		for (unsigned a = 0; a < LETTERS; a++)
			leaf->by_left[a] |= item_left(format, last) == a ? texts : 0;
		twice |= leaf->texts & texts;
		leaf->texts |= texts;
	} while (item < end && items_tie(format, first, *item));
	*mixed = twice;
	return (size_t)(item - group.items);
}

/* Replaces the subtrees from `first` to `end` by their parent, which is `lcp` letters deep. */
ALWAYS_INLINE void
join(struct labelled_subtree *first, const struct labelled_subtree *end, int lcp, uint64_t length,
    struct mask_batch *batch)
{
	struct labelled_subtree node = {.room = KEY_LETTERS_MAX};
	size_t count = batch->count;

	for (const struct labelled_subtree *child = first; child < end; child++) {
#pragma GCC unroll 4
		for (unsigned a = 0; a < LETTERS; a++)
			node.by_left[a] |= child->by_left[a];
		node.texts |= child->texts;
	}
	for (const struct labelled_subtree *child = first; child < end; child++) {
		const uint64_t texts = child->room > lcp ? child->texts : 0;

#pragma GCC unroll 4
		for (unsigned a = 0; a < LETTERS; a++) {
			uint64_t mask = node.by_left[a] & texts & ~child->by_left[a];

			batch->words[count] = (struct masked_length){mask, length, 1};
			count += mask != 0;
		}
	}
	batch->count = count;
	*first = node;
}

ALWAYS_INLINE int
report_body(struct worker *worker, struct suffix_group group)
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
	for (size_t start = 0, end; start < group.count; start = end) {
		bool mixed;

		end = make_leaf(job, &format, group, start, next++, &mixed);
		if (mixed && defer_tie(worker, group, start, end))
			return -1;
		int lcp = end < group.count
		    ? items_lcp(&format, group.items[start], group.items[end])
		    : -1;

		for (; top > open && top->lcp > lcp; top--) {
			const uint64_t length = group.depth + (unsigned)top->lcp + 2;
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
    int, report, report_body, (struct worker * worker, struct suffix_group group), (worker, group))

int
masks_report(struct worker *worker, struct suffix_group group)
{
	return report(worker, group);
}
