#include "match/reference.h"

#include <inttypes.h>

#include "base/machine.h"
#include "match/excerpt.h"
#include "seq/text_compare.h"

/* A set is this many bits deeper than its text's size, so that most of its words are absent. */
enum { REFERENCE_SPARE_BITS = 3, TARGET_SPARE_BITS = 7 };

enum { FETCH_DISTANCE = 48, CACHED_BITS = 22, SHORT_SERIES_LENGTH = 32 };

static unsigned
depth_for(const struct batch *batch, unsigned spare_bits)
{
	unsigned width = bit_width((batch->end - batch->start) << batch->text->both_strands);

	return (unsigned)max_u64(
	    1, min_u64(width + spare_bits, KMER_INDEX_BITS) / batch->text->bits);
}

static uint64_t
longest_fragment(const struct batch *batch)
{
	uint64_t longest = 0;

	for (uint64_t start, end = batch->start;
	     (start = text_next_letter(batch->text, end, batch->end)) < batch->end;) {
		end = text_next_break(batch->text, start, batch->end);
		longest = max_u64(longest, end - start);
	}
	return longest;
}

static int
index_long_words(struct reference *reference, const struct batch *whole,
    const struct batch *only_targets, struct reference_plan plan)
{
	const unsigned shortest = reference->short_words.depth + 1;
	struct text *text = &reference->text;

	if (text_init(text) || text_clear_like(text, whole->text))
		return -1;
	if (only_targets) {
		uint64_t probe = min_u64(shortest - 1, depth_for(only_targets, TARGET_SPARE_BITS));

		if (excerpt_shared(text, whole, only_targets,
			(struct excerpt_plan){shortest, (unsigned)probe, plan.threads}))
			return -1;
	} else if (text_append_range(text, whole->text, whole->start, whole->end - whole->start)) {
		return -1;
	}
	uint64_t needed = machine_resident() + suffix_index_memory(text);

	if (needed > plan.memory)
		return fail("indexing the reference needs %" PRIu64 " MiB, and there are %" PRIu64
			    "; a small -K needs far less",
		    divide_up(needed, 1 << 20), plan.memory >> 20);
	return suffix_index_build(&reference->index, text, shortest,
	    needed + text->layout.size <= plan.memory ? plan.threads : 1);
}

int
reference_build(struct reference *reference, const struct batch *whole,
    const struct batch *only_targets, struct reference_plan plan)
{
	const struct text *text = whole->text;
	const uint64_t reach = min_u64(plan.max_length, longest_fragment(whole) + 1);
	const unsigned depth = (unsigned)min_u64(reach, depth_for(whole, REFERENCE_SPARE_BITS));

	*reference = (struct reference){.reach = reach};
	if (kmer_set_init(&reference->short_words, text->bits, depth, plan.threads) ||
	    kmer_set_add(&reference->short_words, text, whole->start, whole->end) ||
	    kmer_set_close(&reference->short_words, text->both_strands))
		return -1;
	return reach > depth ? index_long_words(reference, whole, only_targets, plan) : 0;
}

void
reference_free(struct reference *reference)
{
	kmer_set_free(&reference->short_words);
	suffix_index_free(&reference->index);
	text_free(&reference->text);
}

/* The words of a target that start at a position or, going `backward`, end there. */
struct anchor {
	const struct reference *reference;
	const struct text *text;
	uint64_t position;
	bool backward;
};

ALWAYS_INLINE bool
short_word_occurs(const struct anchor *anchor, uint64_t start, unsigned length)
{
	return kmer_set_has(
	    &anchor->reference->short_words, length, kmer_at(anchor->text, start, length));
}

ALWAYS_INLINE uint64_t
word_start(const struct anchor *anchor, uint64_t length)
{
	return anchor->backward ? anchor->position - length : anchor->position;
}

/* For a word too long for the set: 0 if it is absent, else a length from there to `most` that is
 * not. */
static uint64_t
match_long_word(const struct anchor *anchor, uint64_t length, uint64_t most)
{
	const unsigned depth = anchor->reference->short_words.depth;
	const struct factor word = {anchor->text, word_start(anchor, length), length};

	/* The letters that were last added to a word that occurs are the likeliest to be absent. */
	if (!short_word_occurs(anchor, word.start + (anchor->backward ? 0 : length - depth), depth))
		return 0;
	return suffix_index_match(
	    &anchor->reference->index, word, anchor->backward ? length : most);
}

/* Tries the next few lengths in turn, then doubles the step, and then halves it. */
static uint64_t
gallop(const struct anchor *anchor, uint64_t known, uint64_t most)
{
	enum { SINGLE_STEPS = 3 };

	for (unsigned tries = 0; known < most; tries++) {
		uint64_t step =
		    tries < SINGLE_STEPS ? 1 : UINT64_C(1) << min_u64(tries - SINGLE_STEPS, 62);
		uint64_t length = known + min_u64(step, divide_up(most - known, 2));
		uint64_t matched = match_long_word(anchor, length, most);

		if (matched)
			known = matched;
		else
			most = length - 1;
	}
	return known;
}

/* The length of the longest word that occurs, which is from `known` to `most`. */
ALWAYS_INLINE uint64_t
longest_match(const struct anchor *anchor, uint64_t known, uint64_t most)
{
	unsigned length = (unsigned)min_u64(most, anchor->reference->short_words.depth);

	for (unsigned deepest = length; length > known; length--)
		if (short_word_occurs(anchor, word_start(anchor, length), length)) {
			if (length < deepest)
				return length;
			return length < most ? gallop(anchor, length, most) : length;
		}
	return known >= anchor->reference->short_words.depth ? gallop(anchor, known, most) : known;
}

/* The length of the shortest absent suffix of an absent word; nearly always, the word's own. */
static uint64_t
shortest_absent_suffix(const struct reference *reference, struct factor word)
{
	const struct anchor anchor = {reference, word.text, word.start + word.length, true};
	const uint64_t shorter = word.length - 1;

	if (shorter <= reference->short_words.depth)
		return longest_match(&anchor, 0, shorter) + 1;
	if (match_long_word(&anchor, shorter, shorter))
		return word.length;
	return longest_match(&anchor, 0, shorter - 1) + 1;
}

/* Where the texts differ, the scan takes each position in turn, and would wait for memory at each.
 */
ALWAYS_INLINE void
fetch_ahead(const struct anchor *anchor)
{
	const struct kmer_set *set = &anchor->reference->short_words;
	const uint64_t ahead = anchor->position + FETCH_DISTANCE;

	for (unsigned length = set->depth; length * set->bits > CACHED_BITS; length--)
		__builtin_prefetch(set->levels[length] + kmer_at(anchor->text, ahead, length) / 64);
}

/* The first start, from the anchor to `end`, of a word of the set's full depth that is absent. */
static uint64_t
skip_present_words(const struct anchor *anchor, uint64_t end)
{
	const struct kmer_set *set = &anchor->reference->short_words;
	const uint64_t *deepest = set->levels[set->depth];
	uint64_t start = anchor->position;

	for (; start < end && short_word_occurs(anchor, start, set->depth); start++)
		__builtin_prefetch(
		    deepest + kmer_at(anchor->text, start + FETCH_DISTANCE, set->depth) / 64);
	return start;
}

/*
 * If a long word is the one that was found last, the target is periodic here, and for as far as it
 * stays so the word recurs with no other between.  Searching for each would take quadratic time.
 */
ALWAYS_INLINE struct series
series_from(const struct slice *slice, struct factor last, struct factor word)
{
	struct series series = {word, 1, word.start - last.start};

	if (word.length <= SHORT_SERIES_LENGTH || word.length != last.length)
		return series;
	uint64_t repeated =
	    compare_codes(word.text, last.start, word.start, slice->limit - word.start);

	if (repeated > word.length)
		series.count +=
		    min_u64(repeated - word.length, slice->end - 1 - word.start) / series.period;
	return series;
}

/*
 * From each start, goes right to the first letter that makes an absent word, and from there left to
 * the first that does.  That word is minimal, and the next one starts after its first letter.
 */
int
reference_scan(const struct reference *reference, const struct slice *slice,
    specific_function *function, void *context)
{
	const uint64_t reach = reference->reach;
	const bool only_short = reach == reference->short_words.depth;
	struct anchor anchor = {reference, slice->text, slice->start, false};

	struct factor last = {0};

	for (uint64_t known = 0; anchor.position < slice->end;) {
		fetch_ahead(&anchor);
		uint64_t room = slice->limit - anchor.position;
		uint64_t matched =
		    longest_match(&anchor, known, only_short ? min_u64(room, reach) : room);

		if (matched == room)
			break;
		if (matched >= reach) {
			anchor.position += matched - reach + 1;
			if (only_short)
				anchor.position =
				    skip_present_words(&anchor, slice_starts_end(slice, reach));
			known = reach - 1;
			continue;
		}
		struct factor word = {slice->text, anchor.position, matched + 1};

		word.length = shortest_absent_suffix(reference, word);
		word.start += matched + 1 - word.length;
		if (word.start >= slice->end)
			break;
		struct series series = series_from(slice, last, word);

		if (function(context, series))
			return -1;
		last = word;
		last.start += (series.count - 1) * series.period;
		anchor.position = last.start + 1;
		known = word.length - 1;
	}
	return 0;
}
