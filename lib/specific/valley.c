/*
 * The band of a count c is the words whose counts are from c up to, but not including, 1.5 c. Bands
 * widen as the peaks do, so they smooth the histogram alike at any coverage.  Going up from 1, the
 * valley is the emptiest band before the first that is clearly fuller.  The cut is at its lower
 * end, since a true word that is lost costs more than an error that is kept.
 *
 * At a thin coverage the true words only halt the fall of the errors: they make a shoulder, a band
 * whose next has nine tenths as many words.  A valley beyond that is a mere gap before the
 * commonest words, which are as a rule adapters, so the cut is at the shoulder.
 */
#include "specific/valley.h"

#include <inttypes.h>
#include <stdlib.h>

/* Each count below 2 * STEPS has a bin of its own.  Above that, each doubling has STEPS bins. */
enum { STEP_BITS = 4, STEPS = 1 << STEP_BITS, BINS = (63 - STEP_BITS) * STEPS };

/* Bands below this count are too uneven in width to show a shoulder, as are those of few words. */
enum { SHOULDER_LEAST = 4, SHOULDER_WORDS = 100 };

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

/* Returns the number of words whose counts are from `least` up to, but not including, `end`. */
static uint64_t
words_between(const uint64_t *bins, uint64_t least, uint64_t end)
{
	uint64_t words = 0;

	for (unsigned bin = bin_of(least); bin < BINS && least_count(bin) < end; bin++)
		words += bins[bin];
	return words;
}

static uint64_t
band_end(uint64_t count)
{
	return count + (count + 1) / 2;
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
		const uint64_t count = least_count(first),
			       words = words_between(bins, count, band_end(count));

		if (!valley || words < fewest) {
			valley = count;
			fewest = words;
		} else if (words > fewest + fewest / 2 + noise) {
			return valley;
		}
	}
	return 0;
}

/*
 * Returns the count of the first shoulder that has at least `least` words, and more than the
 * `valley`, if that is not 0, would keep.  Returns `valley` if there is none.
 */
static uint64_t
find_shoulder(const uint64_t *bins, uint64_t valley, uint64_t least)
{
	least = max_u64(least, valley ? words_between(bins, valley, UINT64_MAX) : 0);
	for (unsigned first = SHOULDER_LEAST; first < BINS - STEPS; first++) {
		const uint64_t count = least_count(first), next = band_end(count),
			       words = words_between(bins, count, next);

		if (valley && count >= valley)
			break;
		if (words > least &&
		    words_between(bins, next, band_end(next)) >= words - words / 10)
			return count;
	}
	return valley;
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
	const uint64_t valley =
	    find_shoulder(bins, find_valley(bins, length / 4), max_u64(4 * length, SHOULDER_WORDS));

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
