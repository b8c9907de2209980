/*
 * Finds the ties of a sorted range that need another round.  A tie is mixed if it has two different
 * left letters; no maximal repeat lies below any other.
 */
#include "engine/bucket/private.h"

int
defer_tie(struct worker *worker, struct suffix_range range, size_t start, size_t end)
{
	const struct item_format *format = &worker->job->format;
	struct suffix_range tie = {
	    range.items + start, end - start, range.depth + format->key_letters};

	return item_room(format, tie.items[0]) == format->key_letters
	    ? worker_defer(worker, tie, range)
	    : 0;
}

/* Whether one of two texts has two left letters in a tie. */
static bool
text_is_mixed(const struct job *job, const uint64_t *items, size_t count)
{
	unsigned lefts[2] = {0, 0};

	for (size_t i = 0; i < count; i++)
		lefts[text_map_find(&job->texts, item_position(&job->format, items[i]))] |= 1U
		    << item_left(&job->format, items[i]);
	return (lefts[0] & (lefts[0] - 1)) | (lefts[1] & (lefts[1] - 1));
}

/* Mixed ties are rare, so the one test of each pair of neighbours is well predicted. */
int
defer_mixed_ties(struct worker *worker, struct suffix_range range)
{
	const struct item_format format = worker->job->format;
	const uint64_t *items = range.items, one_left = UINT64_C(1) << format.left_shift,
		       lefts = one_left * format.left_mask;

#pragma GCC unroll 4
	for (size_t i = 1, end = 0; i < range.count; i++) {
		if (__builtin_expect((items[i - 1] ^ items[i]) - one_left >= lefts, 1) || i < end)
			continue;
		size_t start = i - 1;

		while (start > 0 && items_tie(&format, items[start - 1], items[i]))
			start--;
		end = end_of_tie(&format, range, i);
		if ((!worker->job->label_words ||
			text_is_mixed(worker->job, items + start, end - start)) &&
		    defer_tie(worker, range, start, end))
			return -1;
	}
	return 0;
}

/* Without a depth to reach, those are the mixed ties and the ties that start fragments. */
int
defer_consumer_ties(struct worker *worker, struct suffix_range range)
{
	const struct item_format format = worker->job->format;
	const uint64_t depth = worker->job->consumer->depth;

	if (depth && range.depth + format.key_letters >= depth)
		return 0;
	for (size_t start = 0, end; start < range.count; start = end) {
		end = start + 1;
		if ((depth || item_left(&format, range.items[start]) == format.no_letter) &&
		    (start == 0 ||
			!items_tie(&format, range.items[start - 1], range.items[start])) &&
		    (end = end_of_tie(&format, range, start)) - start > 1 &&
		    defer_tie(worker, range, start, end))
			return -1;
	}
	return depth ? 0 : defer_mixed_ties(worker, range);
}
