/* Finding the words of a set in a text. */
#include "wordset/word_set.h"

#include "base/machine.h"

enum { LOOKUPS = 256, FIRST_LOOKUPS = 2, COPIED = 1 << 12 };

/* A letter that no word has becomes a break. */
static int
recode(const struct alphabet *alphabet, const struct text *text, struct text *copy)
{
	int new_code[NARROW_LETTERS];
	uint8_t codes[COPIED];

	for (unsigned code = 0; code < text->alphabet.size; code++)
		new_code[code] = alphabet_code(alphabet, alphabet_symbol(&text->alphabet, code));
	text_clear(copy);
	if (text_set_alphabet(copy, alphabet))
		return -1;
	for (uint64_t at = 1; at < text->layout.size; at = copy->layout.size) {
		const uint64_t end =
		    text_next_break(text, at, min_u64(at + COPIED, text->layout.size));
		size_t count = 0;

		for (; at < end && new_code[text_code(text, at)] >= 0; at++)
			codes[count++] = (uint8_t)new_code[text_code(text, at)];
		if (count ? text_append_codes(copy, codes, count) : text_append_breaks(copy, 1))
			return -1;
	}
	return layout_copy(&copy->layout, &text->layout);
}

int
word_set_adapt(const struct word_set *set, const struct text **text, struct text *copy)
{
	const struct alphabet *ours = &set->text.alphabet, *theirs = &(*text)->alphabet;
	const struct layout *layout = &(*text)->layout;

	if (alphabet_need_narrow(theirs, WORD_SET_REMEDY))
		return -1;
	if (theirs->kind == ALPHABET_TEXT && ours->kind == ALPHABET_LETTERS) {
		int result = recode(ours, *text, copy);

		*text = copy;
		return result;
	}
	if (theirs->kind != ALPHABET_TEXT &&
	    (alphabet_equal(ours, theirs) ||
		((alphabet_has_strands(ours) || ours->kind == ALPHABET_IUPAC) &&
		    alphabet_has_strands(theirs))))
		return 0;
	return fail("%s: its alphabet is %s, but that of the words is %s; choose one with -a",
	    layout_name(layout, layout->parts[0].name), alphabet_name(theirs), alphabet_name(ours));
}

/* What is looked up: the letters from a position to the end of its slice. */
struct lookup {
	const struct word_set *set;
	const struct text *text;
	uint64_t position, room, head;
};

/* Returns the letters that a long pattern shares with a text that has its head. */
static uint64_t
follow_pattern(const struct lookup *lookup, const struct pattern *pattern, bool *is_after)
{
	const struct word_set *set = lookup->set;
	const uint64_t length = word_set_length(set, pattern->word / 2),
		       position = pattern_position(set, pattern);
	const uint64_t shared = letters_shared(
	    &set->text, position, lookup->text, lookup->position, min_u64(length, lookup->room));

	*is_after = shared < length &&
	    (shared == lookup->room ||
		text_code(&set->text, position + shared) >
		    text_code(lookup->text, lookup->position + shared));
	return shared;
}

/* Returns whether the text starts with pattern `at`.  A long one must fit `shared` letters. */
ALWAYS_INLINE bool
is_prefix(const struct lookup *lookup, uint32_t at, uint64_t shared)
{
	const struct word_set *set = lookup->set;
	const struct pattern *pattern = &set->patterns[at];
	const unsigned bits = set->text.bits, length = pattern->head & 0xff;

	return length * bits > TEXT_WINDOW_BITS
	    ? shared && word_set_length(set, pattern->word / 2) <= shared
	    : length <= lookup->room && make_head(lookup->head, length, bits) == pattern->head;
}

/* Every pattern that the text starts with is a prefix of the last one that is not after it. */
ALWAYS_INLINE uint32_t
longest_pattern(const struct lookup *lookup)
{
	const struct word_set *set = lookup->set;
	const unsigned bits = set->text.bits;
	const uint32_t *first = set->firsts + (lookup->head >> set->firsts_shift);
	uint32_t low = first[0], high = first[1];
	uint64_t shared = 0; /* with the pattern before `low`, if that is long and has the head */

	while (low < high) {
		const uint32_t middle = low + (high - low) / 2;
		const struct pattern *pattern = &set->patterns[middle];
		bool is_after = pattern->head > lookup->head;
		const uint64_t followed = pattern->head == lookup->head &&
			(pattern->head & 0xff) * bits > TEXT_WINDOW_BITS
		    ? follow_pattern(lookup, pattern, &is_after)
		    : 0;

		high = is_after ? middle : high;
		low = is_after ? low : middle + 1;
		shared = is_after ? shared : followed;
	}
	uint32_t at = low - 1;

	while (at != NO_PATTERN && !is_prefix(lookup, at, shared))
		at =
		    set->skips && set->skips[at] != at && !is_prefix(lookup, set->skips[at], shared)
		    ? set->skips[at]
		    : set->patterns[at].prefix;
	return at;
}

/*
 * Keeps those of the offsets from `start` at which the filter may have the word, and returns their
 * number.  No branch depends on a cell, so that many are fetched at once.
 */
ALWAYS_INLINE size_t
keep_likely(const struct bloom *given, const struct text *text, uint64_t start, uint16_t *offsets,
    size_t count, unsigned bits)
{
	const struct bloom bloom = *given;
	const uint8_t *letters = text->letters;
	uint64_t hashes[SIFTED];
	size_t kept = 0;

	for (size_t i = 0; i < count; i++) {
		hashes[i] = bloom_hash(
		    &bloom, packed_window_whole(letters, (start + offsets[i]) * bits), bits);
		__builtin_prefetch(bloom_cell(&bloom, hashes[i]));
	}
	for (size_t i = 0; i < count; i++) {
		offsets[kept] = offsets[i];
		kept += (~*bloom_cell(&bloom, hashes[i]) & bloom_bits(hashes[i])) == 0;
	}
	return kept;
}

/* A core at the last of `stride` positions lies within a word that starts at any of them. */
ALWAYS_INLINE void
apply_filter(const struct word_filter *filter, const struct text *text, uint64_t start, size_t size,
    unsigned bits, uint64_t *passed)
{
	const size_t stride = filter->stride;
	uint16_t firsts[SIFTED], offsets[SIFTED];
	size_t strides = 0, count = 0;

	for (size_t first = 0; first < size; first += stride)
		firsts[strides++] = (uint16_t)first;
	if (stride > 1)
		strides =
		    keep_likely(&filter->cores, text, start + stride - 1, firsts, strides, bits);
	for (size_t i = 0; i < strides; i++)
		for (size_t offset = firsts[i]; offset < min_u64(firsts[i] + stride, size);
		     offset++)
			offsets[count++] = (uint16_t)offset;
	for (count = keep_likely(&filter->starts, text, start, offsets, count, bits); count > 0;)
		bit_set(passed, offsets[--count]);
}

/* Fills `sifted` for the positions of `text` from `start`, up to `end` at most. */
ALWAYS_INLINE void
sift(const struct word_set *set, const struct text *text, uint64_t start, uint64_t end,
    struct sifted *sifted)
{
	const size_t size = min_u64(end - start, SIFTED);

	sifted->start = start;
	sifted->end = start + size;
	memset(sifted->passed, 0, divide_up(size, 64) * sizeof(*sifted->passed));
	for (const struct word_filter *filter = set->filters; filter < set->filters + WORD_FILTERS;
	     filter++)
		if (filter->count && set->text.bits == 2)
			apply_filter(filter, text, start, size, 2, sifted->passed);
		else if (filter->count)
			apply_filter(filter, text, start, size, set->text.bits, sifted->passed);
}

/*
 * Lists the positions from `start` to `end` that have passed in `sifted`, as offsets from its
 * start.  Returns their number.
 */
ALWAYS_INLINE size_t
list_candidates(const struct sifted *sifted, uint64_t start, uint64_t end, uint16_t *offsets)
{
	size_t count = 0;

	for (size_t at = start - sifted->start, last = end - sifted->start; at < last;
	     at += 64 - at % 64)
		for (uint64_t rest = sifted->passed[at / 64] >> at % 64;
		     rest && at + trailing_zeros(rest) < last; rest &= rest - 1)
			offsets[count++] = (uint16_t)(at + trailing_zeros(rest));
	return count;
}

/* Passes the patterns at `count` offsets from `start` to `function`, and returns as that does. */
ALWAYS_INLINE int
look_up(const struct word_set *set, const struct slice *slice, uint64_t start,
    const uint16_t *offsets, size_t count, match_function *function, void *context)
{
	uint64_t heads[LOOKUPS];
	int result = 0;

	for (size_t i = 0; i < count; i++) {
		const uint64_t at = start + offsets[i];

		heads[i] =
		    make_head(text_window(slice->text, at), slice->limit - at, set->text.bits);
		__builtin_prefetch(set->firsts + (heads[i] >> set->firsts_shift));
	}
	for (size_t i = 0; i < count; i++)
		__builtin_prefetch(set->patterns + set->firsts[heads[i] >> set->firsts_shift]);
	for (size_t i = 0; result == 0 && i < count; i++) {
		const uint64_t at = start + offsets[i];
		const uint32_t pattern = longest_pattern(
		    &(struct lookup){set, slice->text, at, slice->limit - at, heads[i]});

		result = pattern == NO_PATTERN ? 0 : function(context, slice, at, pattern);
	}
	return result;
}

/* The first few candidates are looked up alone, since a filter of reads often wants no more. */
ALWAYS_INLINE int
search_body(const struct word_set *set, const struct slice *slice, struct sifted *ahead,
    match_function *function, void *context)
{
	struct sifted own, *sifted = ahead ? ahead : &own;
	uint16_t offsets[LOOKUPS];
	int result = 0;

	own.end = 0;
	for (uint64_t start = slice->start, end; result == 0 && start < slice->end; start = end) {
		if (start >= sifted->end)
			sift(set, slice->text, start, ahead ? slice->text->layout.size : slice->end,
			    sifted);
		end = min_u64(min_u64(slice->end, sifted->end), start + LOOKUPS);
		const size_t count = list_candidates(sifted, start, end, offsets);

		for (size_t done = 0, part; result == 0 && done < count; done += part) {
			part = done ? count - done : min_u64(count, FIRST_LOOKUPS);
			result = look_up(
			    set, slice, sifted->start, offsets + done, part, function, context);
		}
	}
	return result < 0 ? -1 : 0;
}

WITH_AVX2_CLONE(int, search, search_body,
    (const struct word_set *set, const struct slice *slice, struct sifted *ahead,
	match_function *function, void *context),
    (set, slice, ahead, function, context))

int
word_set_search(const struct word_set *set, const struct slice *slice, struct sifted *ahead,
    match_function *function, void *context)
{
	return search(set, slice, ahead, function, context);
}
