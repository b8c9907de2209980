/*
 * The band of a count c is the words whose counts are from c up to, but not including, 1.5 c. Bands
 * widen as the peaks do, so they smooth the histogram alike at any coverage.  Going up from 1, the
 * valley is the emptiest band before the first that is clearly fuller.  The cut is at its lower
 * end, since a true word that is lost costs more than an error that is kept.
 */
#include "specific/valley.h"

#include <inttypes.h>
#include <stdlib.h>

/* Each count below 2 * STEPS has a bin of its own.  Above that, each doubling has STEPS bins. */
enum { STEP_BITS = 4, STEPS = 1 << STEP_BITS, BINS = (63 - STEP_BITS) * STEPS };

static unsigned
bin_of(uint64_t count)
{
	const unsigned shift = bit_width(count | STEPS) - 1 - STEP_BITS;

	return (unsigned)min_u64(shift * STEPS + (count >> shift), BINS - 1);
}

static uint64_t
least_count(unsigned bin)
{
	return bin < STEPS ? bin : (uint64_t)(STEPS + bin % STEPS) << (bin / STEPS - 1);
}

static int
add_to_bin(void *context, const struct counted_word *word)
{
	((uint64_t *)context)[(size_t)word->thread * BINS + bin_of(word->count)]++;
	return 0;
}

/*
 * Returns the valley's count, or 0.  A band is clearly fuller if it has half as many words again,
 * and `noise` more.
 */
static uint64_t
find_valley(const uint64_t *bins, uint64_t noise)
{
	uint64_t valley = 0, fewest = 0;

	for (unsigned first = 1; first < BINS; first++) {
		const uint64_t count = least_count(first);
		uint64_t words = 0;

		for (unsigned bin = first; bin < BINS && 2 * least_count(bin) < 3 * count; bin++)
			words += bins[bin];
		if (!valley || words < fewest) {
			valley = count;
			fewest = words;
		} else if (words > fewest + fewest / 2 + noise) {
			return valley;
		}
	}
	return 0;
}

/* One error makes up to `length` words at once, so a rise by a small part of that means nothing. */
int
valley_choose(struct word_counter *counter, uint64_t length, struct count_filter *filter)
{
	const struct counter_plan *plan = word_counter_close(counter);
	uint64_t *bins = plan ? memory_zeroed(plan->threads, BINS * sizeof(*bins)) : NULL;

	filter->min_count = 1;
	if (!bins || word_counter_visit(counter, *filter, NULL, add_to_bin, bins)) {
		free(bins);
		return -1;
	}
	for (size_t i = BINS; i < (size_t)plan->threads * BINS; i++)
		bins[i % BINS] += bins[i];
	const uint64_t valley = find_valley(bins, length / 4);

	free(bins);
	if (!valley) {
		warning(
		    "--min-count auto: the counts show no valley between errors and true words, "
		    "so no word is dropped");
		return 0;
	}
	notice("--min-count auto is %" PRIu64, valley);
	filter->min_count = valley;
	return 0;
}
