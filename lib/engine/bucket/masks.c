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
	uint64_t a = 0, c = 0, g = 0, t = 0, none = 0;
	size_t end = start;

	do {
		const unsigned left = item_left(format, group.items[end]);
		const size_t owner = job_owner(job, item_position(format, group.items[end]));

		a |= (uint64_t)(left == 0) << owner;
		c |= (uint64_t)(left == 1) << owner;
		g |= (uint64_t)(left == 2) << owner;
		t |= (uint64_t)(left == 3) << owner;
		none |= (uint64_t)(left == LETTERS) << owner;
	} while (++end < group.count && items_tie(format, group.items[start], group.items[end]));
	*leaf = (struct labelled_subtree){
	    {a, c, g, t}, a | c | g | t | none, (int)item_room(format, group.items[start])};
	*mixed = (a & c) | (g & t) | ((a | c) & (g | t)) | ((a | c | g | t) & none);
	return end;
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
	const struct job *job = worker->job;
	const struct item_format format = job->format;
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
