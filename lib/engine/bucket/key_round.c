/* A key round sorts a range by its items' keys, and picks the way to report its words. */
#include "engine/bucket/private.h"

#include "algo/number_sort.h"
#include "base/machine.h"

/* For four letters, where only no_letter has the highest bit of a left letter. */
static bool
has_fragment_start(const struct item_format *format, struct suffix_range range)
{
	uint64_t all = 0;

	for (size_t i = 0; i < range.count; i++)
		all |= range.items[i];
	return item_left(format, all) >= format->no_letter;
}

static unsigned
letter_at(const struct item_format *format, uint64_t item, unsigned index)
{
	return index < item_room(format, item)
	    ? (unsigned)(item << index * format->bits >> (64 - format->bits))
	    : format->no_letter;
}

/* Among very many texts, finding a suffix's own takes two steps that miss the cache. */
ALWAYS_INLINE void
prefetch_owners(const struct job *job, struct suffix_range range, size_t start, size_t end)
{
	enum { MANY_TEXTS = 1 << 13, AHEAD = 8 };

	for (size_t i = start; job->texts.table && job->query->text_count >= MANY_TEXTS && i < end;
	     i++) {
		const uint64_t far = range.items[min_u64(i + 2 * AHEAD, range.count - 1)],
			       near = range.items[min_u64(i + AHEAD, range.count - 1)];
		const uint32_t text =
		    job->texts.table[text_forward(job->text, item_position(&job->format, near)) >>
			job->texts.shift];

		__builtin_prefetch(job->texts.table +
		    (text_forward(job->text, item_position(&job->format, far)) >>
			job->texts.shift));
		__builtin_prefetch(job->texts.starts + text);
		if (job->query->owners)
			__builtin_prefetch(job->query->owners->of_text + text);
	}
}

/*
 * Each run of ties is a leaf.  `open` holds the nodes on the path to it that have children so far.
 */
static int
build_tree(struct worker *worker, struct suffix_range range)
{
	const struct item_format format = worker->job->format;
	struct tree *tree = worker->tree;
	struct {
		int lcp;
		size_t children;
	} open[KEY_LETTERS_MAX + 2] = {{-1, 0}}, *top = open;

	tree_start(tree, worker->job, worker->emitter);
	for (size_t start = 0, end; start < range.count; start = end) {
		uint64_t item = range.items[start];

		end = end_of_tie(&format, range, start);
		prefetch_owners(worker->job, range, start, end);
		int lcp = end < range.count ? items_lcp(&format, item, range.items[end]) : -1;
		int mixed = tree_push(tree, range.items + start, end - start);

		if (mixed < 0 || (mixed && defer_tie(worker, range, start, end)))
			return -1;
		for (; top->lcp > lcp; top--) {
			tree_set_letter(tree, letter_at(&format, item, (unsigned)top->lcp));
			if (tree_join(tree, top->children + 1, range.depth + (unsigned)top->lcp))
				return -1;
		}
		if (top->lcp < lcp) {
			top++;
			top->lcp = lcp;
			top->children = 0;
		}
		top->children++;
		if (lcp >= 0)
			tree_set_letter(tree, letter_at(&format, item, (unsigned)lcp));
	}
	return 0;
}

/* A tie gets all of its key for an LCP, until a later round knows better. */
ALWAYS_INLINE size_t
note_lcps_body(const struct item_format *given, struct suffix_range range, uint64_t *lcp)
{
	const struct item_format format = *given;
	const unsigned reciprocal = 1024 / format.bits + 1;

	for (size_t i = 1; i < range.count; i++) {
		const uint64_t item = range.items[i - 1];
		const unsigned same = leading_zeros((item ^ range.items[i]) | 1) * reciprocal >> 10;

		lcp[i] = range.depth + min_u64(same, item_room(&format, item));
	}
	return range.count;
}

WITH_AVX2_CLONE(size_t, note_lcps, note_lcps_body,
    (const struct item_format *format, struct suffix_range range, uint64_t *lcp),
    (format, range, lcp))

int
key_round(struct worker *worker, struct suffix_range range)
{
	sort_numbers(range.items, worker->spare.data, range.count);
	if (worker->job->consumer) {
		note_lcps(&worker->job->format, range, worker_lcp(worker, range));
		return defer_consumer_ties(worker, range);
	}
	if (!worker->job->by_lanes ||
	    (worker->job->label_words && has_fragment_start(&worker->job->format, range)))
		return masks_suit(worker->job) ? masks_report(worker, range)
					       : build_tree(worker, range);
	if (lanes_report(worker, range))
		return -1;
	return defer_mixed_ties(worker, range);
}
