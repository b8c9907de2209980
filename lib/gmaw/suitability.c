/* Tells reads, texts of unlike size and repeated sequence from what the metrics expect. */
#include "gmaw/suitability.h"

#include <inttypes.h>
#include <stdlib.h>

#include "algo/number_sort.h"

enum { MANY_FRAGMENTS = 1000, READ_LETTERS = 400, SMALL_TEXT = 10000, TEXTS_NAMED = 5 };

/*
 * Copies are looked for in a sample of a text's words: all of a small text, and otherwise those
 * with TCGA in the middle.  That is its own reverse complement, so both strands give the same
 * sample.
 */
enum { SAMPLE_LENGTH = 24, MIDDLE = (SAMPLE_LENGTH - 4) / 2, SAMPLE_MAX = 1 << 15, TCGA = 0xd8 };

bool
texts_look_like_reads(const struct text_map *texts)
{
	for (uint64_t i = 0, fragments;
	     alphabet_has_strands(&texts->text->alphabet) && i < texts->count; i++)
		if (text_map_letters(texts, i, &fragments) < READ_LETTERS * fragments &&
		    fragments >= MANY_FRAGMENTS)
			return true;
	return false;
}

void
warn_of_sizes(const struct text_map *texts, enum metric metric)
{
	uint64_t least = UINT64_MAX, most = 0, fragments;

	for (size_t i = 0; alphabet_has_strands(&texts->text->alphabet) && i < texts->count; i++) {
		const uint64_t letters =
		    text_map_letters(texts, i, &fragments) >> texts->text->layout.circular;

		least = min_u64(least, letters);
		most = max_u64(most, letters);
	}
	if (least > 0 && most >= SMALL_TEXT && least < most - most / 5)
		warning("the texts have from %" PRIu64 " to %" PRIu64
			" letters, and %s takes what is missing for divergence; try --metric ani",
		    least, most, metric_names[metric]);
}

/* Returns the higher bit of each of the first SAMPLE_LENGTH bases of `window` that starts TCGA. */
static uint64_t
find_middles(uint64_t window)
{
	const uint64_t each = UINT64_MAX / 3;
	uint64_t differing = 0;

	for (unsigned i = 0; i < 4; i++)
		differing |= window << 2 * i ^ each * (TCGA >> (6 - 2 * i) & 3);
	return ~(differing | differing << 1) & each << 1 & high_bits(2 * SAMPLE_LENGTH);
}

struct word_sample {
	uint64_t *words; /* hashes of canonical words, and as much room again for sorting them */
	size_t count;
	unsigned thinning; /* a hash is kept if its highest so many bits are 0 */
};

/* Adds the word at `start`.  A full sample is thinned by half, unless one word has filled it. */
static void
sample_word(struct word_sample *sample, const struct text *text, uint64_t start)
{
	const uint64_t word = text_window(text, start) & high_bits(2 * SAMPLE_LENGTH);
	const uint64_t hash =
	    mix_bits(1 + min_u64(word, reverse_complement(word) << (64 - 2 * SAMPLE_LENGTH)));

	if (sample->count == SAMPLE_MAX && sample->thinning < 32) {
		sample->thinning++;
		sample->count = 0;
		for (size_t i = 0; i < SAMPLE_MAX; i++)
			if (leading_zeros(sample->words[i] | 1) >= sample->thinning)
				sample->words[sample->count++] = sample->words[i];
	}
	if (sample->count < SAMPLE_MAX && leading_zeros(hash | 1) >= sample->thinning &&
	    text_room(text, start) >= SAMPLE_LENGTH)
		sample->words[sample->count++] = hash;
}

/* Returns the percentage of the sampled words from `start` to `end` that recur there. */
static unsigned
percent_repeated(uint64_t *room, const struct text *text, uint64_t start, uint64_t end)
{
	struct word_sample sample = {.words = room};
	const bool small = end - start <= SAMPLE_MAX;
	size_t repeated = 0;

	for (uint64_t at = start; small && at < end; at++)
		sample_word(&sample, text, at);
	for (uint64_t at = start; !small && at + MIDDLE < end; at += SAMPLE_LENGTH)
		for (uint64_t found = find_middles(text_window(text, at + MIDDLE)); found;
		     found &= found - 1)
			if (at + (63 - trailing_zeros(found)) / 2 < end)
				sample_word(&sample, text, at + (63 - trailing_zeros(found)) / 2);
	sort_numbers(room, room + SAMPLE_MAX, sample.count);
	for (size_t i = 0; i < sample.count; i++)
		repeated += (i > 0 && room[i] == room[i - 1]) ||
		    (i + 1 < sample.count && room[i] == room[i + 1]);
	return (unsigned)(100 * repeated / max_u64(sample.count, 1));
}

int
warn_of_copies(const struct text_map *texts, char *const *names)
{
	uint64_t *room = memory_alloc(2 * (size_t)SAMPLE_MAX, sizeof(*room));
	size_t count = 0;

	if (!room)
		return -1;
	for (size_t i = 0; i < texts->count; i++) {
		const unsigned percent = percent_repeated(room, texts->text, texts->starts[i],
		    i + 1 < texts->count ? texts->starts[i + 1] : texts->text->layout.size);

		if (percent >= 50)
			message(count++ < TEXTS_NAMED ? VERBOSITY_NORMAL : VERBOSITY_VERBOSE,
			    NOWHERE,
			    "about %u%% of %s is repeated, as in two haplotypes or a duplicate "
			    "record, "
			    "and ani aligns only what is unique; keep one copy, or try --metric "
			    "kmer",
			    percent, names[i]);
	}
	if (count > TEXTS_NAMED)
		warning("%zu texts in all are mostly repeated (-v names them)", count);
	free(room);
	return 0;
}
