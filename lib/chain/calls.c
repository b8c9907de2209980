/*
 * Several chains may show one change, and one chain may fit several copies of a repeat.  At the
 * true copy no word of the change is missing, unless coverage is low, and the words of other chains
 * may complete it.
 */
#include "chain/calls.h"

#include <stdlib.h>

#include "algo/number_sort.h"

/* A fit scores its listed words less its missing ones, and must win by this much. */
enum { WORD_MARGIN = 2 };

static int
compare_changes(const void *first, const void *second)
{
	const struct change *a = first, *b = second;
	const uint64_t of_a[] = {change_start(a), a->position, a->deleted, a->inserted},
		       of_b[] = {change_start(b), b->position, b->deleted, b->inserted};
	const int order = compare_tuples(of_a, of_b, COUNT_OF(of_a));

	return order ? order : memcmp(a->codes, b->codes, a->inserted);
}

/* Returns the number of the best fit among the sightings from `first` to `end`, of one chain. */
static uint32_t
best_fit(const struct sighting *first, const struct sighting *end, bool *ambiguous)
{
	int64_t best = INT64_MIN / 2, next = best;
	uint32_t fit = 0;

	for (const struct sighting *at = first; at < end; first = at) {
		int64_t score = 0;

		for (; at < end && at->fit == first->fit; at++)
			score += (int64_t)at->listed - at->missing;
		if (score > best) {
			next = best;
			best = score;
			fit = first->fit;
		} else if (score > next) {
			next = score;
		}
	}
	*ambiguous = best < next + WORD_MARGIN;
	return fit;
}

void
calls_choose_fits(struct sightings *sightings)
{
	struct sighting *items = sightings->items;
	const size_t count = sightings->count;

	sightings->count = 0;
	for (size_t first = 0, end = 0; first < count; first = end) {
		bool ambiguous;

		while (end < count && items[end].chain == items[first].chain)
			end++;
		const uint32_t fit = best_fit(items + first, items + end, &ambiguous);

		for (size_t i = first; i < end; i++) {
			items[i].ambiguous |= ambiguous;
			if (items[i].fit == fit)
				items[sightings->count++] = items[i];
			else
				free(items[i].change.codes);
		}
	}
	if (count)
		qsort(items, sightings->count, sizeof(*items), compare_changes);
}

/*
 * Fills in `call`, except for its count, from the `count` sightings of its change.  A change that
 * is new has words of its own, or misses none.  One that the control has too does neither: its
 * words are listed only as far as they cover a new change beside it.
 */
static void
judge(struct call *call, const struct sighting *sightings, size_t count)
{
	uint64_t in_chains = 0;

	*call = (struct call){&sightings->change, .doubts = {true, true, true}};
	for (const struct sighting *at = sightings; at < sightings + count; at++) {
		const uint64_t possible = (uint64_t)at->words + at->beyond[0] + at->beyond[1];

		in_chains += at->words;
		call->words =
		    max_u64(max_u64(call->words, in_chains), (uint64_t)at->words + at->listed);
		call->doubts[DOUBT_AMBIGUOUS] &= at->ambiguous;
		call->doubts[DOUBT_FEW_WORDS] &=
		    !at->flanked || 3 * (uint64_t)at->missing > possible;
		call->doubts[DOUBT_PASSED_BY] &= !at->alone && at->missing > 0;
	}
}

int
calls_each(const struct sightings *sightings, call_function *function, void *context)
{
	const struct sighting *items = sightings->items;
	struct buffer counts = {0};
	bool failed = false;

	for (size_t first = 0, end = 0; !failed && first < sightings->count; first = end) {
		struct call call;

		for (; !failed && end < sightings->count &&
		     !compare_changes(items + first, items + end);
		     end++)
			failed = buffer_append(
			    &counts, items[end].counts, items[end].words * sizeof(uint64_t));
		judge(&call, items + first, end - first);
		failed =
		    failed || counts_take_median(&counts, &call.count) || function(context, &call);
	}
	buffer_free(&counts);
	return failed ? -1 : 0;
}
