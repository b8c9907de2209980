/* Builds a word set: sorts its patterns, links them to their prefixes, and fills its filters. */
#include "wordset/word_set.h"

#include <stdlib.h>

#include "algo/number_sort.h"
#include "base/tasks.h"
#include "count/word_tuple.h"

enum {
	WORDS_MAX = INT32_MAX,
	SORT_TASK = 1 << 10,
	FILTER_CELL_BITS_MIN = 12,
	PATTERNS_A_CELL = 3,
	QUEUE = 32,
	STRIDE_MAX = 4,
	CORE_BITS_MIN = 44
};

int
word_set_init(struct word_set *set, const struct alphabet *alphabet, bool both_strands)
{
	struct alphabet fixed = {0};

	*set = (struct word_set){0};
	if (alphabet_need_narrow(alphabet, WORD_SET_REMEDY))
		return -1;
	alphabet_copy(&fixed, alphabet);
	/* The letters of a text are all known here, so they take no more bits than need be. */
	if (fixed.kind == ALPHABET_TEXT)
		alphabet_fix(&fixed);
	if ((both_strands && alphabet_need_strands(&fixed, "-r")) || text_init(&set->text) ||
	    text_set_alphabet(&set->text, &fixed) || RESERVE(set->starts, set->capacity, 1))
		return -1;
	set->text.both_strands = both_strands;
	set->starts[0] = set->text.layout.size;
	return 0;
}

/* Closes the word whose letters have just been appended to the set's text. */
static int
end_word(struct word_set *set)
{
	if (set->count == WORDS_MAX)
		return fail("the list has more than 2^31 words; split it");
	if (RESERVE(set->starts, set->capacity, set->count + 2) ||
	    text_append_breaks(&set->text, 1))
		return -1;
	set->starts[++set->count] = set->text.layout.size;
	set->longest = max_u64(set->longest, word_set_length(set, set->count - 1));
	return 0;
}

int
word_set_add(struct word_set *set, const uint8_t *codes, size_t length)
{
	return text_append_codes(&set->text, codes, length) ? -1 : end_word(set);
}

uint64_t
letters_shared(
    const struct text *a, uint64_t in_a, const struct text *b, uint64_t in_b, uint64_t limit)
{
	const unsigned step = TEXT_WINDOW_BITS / a->bits;

	for (uint64_t done = 0; done < limit; done += step) {
		const uint64_t differ =
		    (text_window(a, in_a + done) ^ text_window(b, in_b + done)) &
		    high_bits(step * a->bits);

		if (differ)
			return min_u64(done + leading_zeros(differ) / a->bits, limit);
	}
	return limit;
}

/* Fills `patterns` for the word number `word`, and returns how many it makes: 1 or 2. */
ALWAYS_INLINE unsigned
make_patterns(const struct word_set *set, size_t word, struct pattern patterns[2])
{
	const struct text *text = &set->text;
	const uint64_t length = word_set_length(set, word);

	for (unsigned strand = 0; strand <= text->both_strands; strand++) {
		patterns[strand].word = (uint32_t)(2 * word + strand);
		patterns[strand].head =
		    make_head(text_window(text, pattern_position(set, &patterns[strand])), length,
			text->bits);
	}
	return 1U +
	    (text->both_strands &&
		(patterns[0].head != patterns[1].head ||
		    letters_shared(text, set->starts[word], text,
			pattern_position(set, &patterns[1]), length) < length));
}

/* Orders two patterns by their letters, their lengths, and then their places in the list. */
static int
compare_patterns(const void *first, const void *second, void *context)
{
	const struct word_set *set = context;
	const struct pattern *a = first, *b = second;

	if (a->head != b->head)
		return a->head < b->head ? -1 : 1;
	const uint64_t in_a = pattern_position(set, a), in_b = pattern_position(set, b);
	uint64_t of_a[] = {0, word_set_length(set, a->word / 2), a->word},
		 of_b[] = {0, word_set_length(set, b->word / 2), b->word};
	const uint64_t shorter = min_u64(of_a[1], of_b[1]),
		       shared = letters_shared(&set->text, in_a, &set->text, in_b, shorter);

	if (shared < shorter) {
		of_a[0] = text_code(&set->text, in_a + shared);
		of_b[0] = text_code(&set->text, in_b + shared);
	}
	return compare_tuples(of_a, of_b, COUNT_OF(of_a));
}

/* A bucket is the patterns from one entry of `firsts` to the next. */
static int
sort_buckets(void *context, size_t task, unsigned thread)
{
	struct word_set *set = context;
	const uint64_t end = min_u64((task + 1) * SORT_TASK, (UINT64_MAX >> set->firsts_shift) + 1);

	(void)thread;
	for (const uint32_t *first = set->firsts + task * SORT_TASK; first < set->firsts + end;
	     first++)
		qsort_r(set->patterns + first[0], first[1] - first[0], sizeof(*set->patterns),
		    compare_patterns, set);
	return 0;
}

/* Makes the patterns, and puts each into its bucket by a counting sort. */
static int
deal_patterns(struct word_set *set)
{
	const size_t most = set->count << set->text.both_strands,
		     entries = (UINT64_MAX >> set->firsts_shift) + 3;
	struct pattern made[2];

	if (pages_reserve(&set->first_pages, entries, sizeof(uint32_t), PAGES_DENSE) ||
	    pages_reserve(&set->pattern_pages, most + 1, sizeof(*made), PAGES_DENSE))
		return -1;
	set->firsts = set->first_pages.data;
	set->patterns = set->pattern_pages.data;
	for (size_t word = 0; word < set->count; word++)
		for (unsigned i = make_patterns(set, word, made); i-- > 0; set->pattern_count++)
			set->firsts[(made[i].head >> set->firsts_shift) + 2]++;
	for (size_t i = 1; i < entries; i++)
		set->firsts[i] += set->firsts[i - 1];
	for (size_t word = 0; word < set->count; word++)
		for (unsigned i = make_patterns(set, word, made); i-- > 0;)
			set->patterns[set->firsts[(made[i].head >> set->firsts_shift) + 1]++] =
			    made[i];
	return 0;
}

static bool
starts_with(const struct word_set *set, const struct pattern *pattern, const struct pattern *prefix)
{
	const unsigned bits = set->text.bits, in_head = prefix->head & 0xff;

	if (in_head > (pattern->head & 0xff) ||
	    make_head(pattern->head, in_head, bits) != prefix->head)
		return false;
	if (in_head * bits <= TEXT_WINDOW_BITS)
		return true;
	const uint64_t length = word_set_length(set, prefix->word / 2);

	return length <= word_set_length(set, pattern->word / 2) &&
	    letters_shared(&set->text, pattern_position(set, prefix), &set->text,
		pattern_position(set, pattern), length) == length;
}

enum { LONG_CHAIN = 8 };

static void
link_patterns(struct word_set *set)
{
	for (uint32_t i = 0; i < set->pattern_count; i++) {
		struct pattern *pattern = &set->patterns[i];

		pattern->prefix = i ? i - 1 : NO_PATTERN;
		while (pattern->prefix != NO_PATTERN &&
		    !starts_with(set, pattern, &set->patterns[pattern->prefix]))
			pattern->prefix = set->patterns[pattern->prefix].prefix;
	}
}

/* Returns whether some pattern of `set` has a long chain of prefixes. */
static bool
has_long_chain(const struct word_set *set)
{
	for (uint32_t i = 0; i < set->pattern_count; i++) {
		unsigned links = 0;

		for (uint32_t at = i; (at = set->patterns[at].prefix) != NO_PATTERN;)
			if (++links == LONG_CHAIN)
				return true;
	}
	return false;
}

/* A pattern skips over its prefix's skip and the next, if those two are of one length. */
static int
add_skips(struct word_set *set)
{
	uint32_t *skips = set->skips = memory_alloc(set->pattern_count, sizeof(*skips));
	uint32_t *lengths = skips ? memory_alloc(set->pattern_count, sizeof(*lengths)) : NULL;

	for (uint32_t i = 0; lengths && i < set->pattern_count; i++) {
		const uint32_t prefix = set->patterns[i].prefix;
		const bool far = prefix != NO_PATTERN && lengths[prefix] == lengths[skips[prefix]];

		skips[i] = prefix == NO_PATTERN ? i : far ? skips[skips[prefix]] : prefix;
		lengths[i] = prefix == NO_PATTERN ? 0 : far ? 2 * lengths[prefix] + 1 : 1;
	}
	const int result = lengths ? 0 : -1;

	free(lengths);
	return result;
}

/* Short words go apart from longer ones, so that a few of them do not blunt the filter of all. */
ALWAYS_INLINE struct word_filter *
filter_of(struct word_set *set, size_t word)
{
	const uint64_t bits = word_set_length(set, word) * set->text.bits;

	return set->filters + (bits >= 22) + (bits >= 30) + (bits >= 40);
}

static int
bloom_init(struct bloom *bloom, unsigned length, uint64_t count)
{
	const unsigned bits =
	    (unsigned)max_u64(bit_width(count / PATTERNS_A_CELL), FILTER_CELL_BITS_MIN);

	*bloom = (struct bloom){length, .shift = 64 - bits};
	if (pages_reserve(&bloom->pages, UINT64_C(1) << bits, sizeof(uint64_t), PAGES_DENSE))
		return -1;
	bloom->cells = bloom->pages.data;
	return 0;
}

static int
plan_filters(struct word_set *set)
{
	const unsigned bits = set->text.bits, core = (unsigned)divide_up(CORE_BITS_MIN, bits);

	for (size_t word = 0; word < set->count; word++) {
		struct word_filter *filter = filter_of(set, word);

		filter->longest = max_u64(filter->longest, word_set_length(set, word));
		filter->starts.length = (unsigned)min_u64(word_set_length(set, word),
		    filter->count++ ? filter->starts.length : 64 / bits);
	}
	for (struct word_filter *filter = set->filters; filter < set->filters + WORD_FILTERS;
	     filter++) {
		const uint64_t patterns = filter->count << set->text.both_strands;
		const unsigned length = filter->starts.length;

		/* Whole words have the same cores on both strands, which leaves room for more. */
		const bool canonical = set->text.both_strands && filter->longest == length &&
		    length >= core + STRIDE_MAX;

		filter->stride = length > core
		    ? (unsigned)min_u64(length - core + 1, canonical ? 2 * STRIDE_MAX : STRIDE_MAX)
		    : 1;
		if ((patterns && bloom_init(&filter->starts, length, patterns)) ||
		    (filter->stride > 1 &&
			bloom_init(&filter->cores, length + 1 - filter->stride, patterns)))
			return -1;
		filter->cores.canonical = canonical;
	}
	return 0;
}

/* Each insertion waits its turn in a queue, while its cell is fetched. */
static void
fill_blooms(struct word_set *set, bool of_cores)
{
	const struct text *text = &set->text;
	struct insertion {
		uint64_t *cell, bits;
	} queue[QUEUE];
	uint64_t none = 0;
	size_t turn = 0;

	for (size_t i = 0; i < QUEUE; i++)
		queue[i] = (struct insertion){&none, 0};
	for (size_t word = 0; word < set->count; word++) {
		const struct word_filter *filter = filter_of(set, word);
		const struct bloom bloom = of_cores ? filter->cores : filter->starts;
		const unsigned length = filter->starts.length,
			       strands =
				   !bloom.cells ? 0 : 1U + (text->both_strands && !bloom.canonical);
		const uint64_t windows[] = {letters_at(text, set->starts[word], length),
		    reverse_complement(letters_at(text, set->starts[word + 1] - 1 - length, length))
			<< (64 - 2 * length)};

		for (unsigned strand = 0; strand < strands; strand++)
			for (unsigned offset = 0; offset <= length - bloom.length; offset++) {
				const uint64_t hash = bloom_hash(
				    &bloom, windows[strand] << offset * text->bits, text->bits);

				turn = (turn + 1) % QUEUE;
				*queue[turn].cell |= queue[turn].bits;
				queue[turn].cell = bloom_cell(&bloom, hash);
				queue[turn].bits = bloom_bits(hash);
				__builtin_prefetch(queue[turn].cell, 1);
			}
	}
	for (size_t i = 0; i < QUEUE; i++)
		*queue[i].cell |= queue[i].bits;
}

/* The filters need only the list, so they are filled while the patterns are made. */
static int
build_part(void *context, size_t task, unsigned thread)
{
	(void)thread;
	if (task == 0)
		return deal_patterns(context);
	fill_blooms(context, task == 1);
	return 0;
}

int
word_set_finish(struct word_set *set, unsigned threads)
{
	const unsigned bits = bit_width((set->count << set->text.both_strands) / 4 + 1);

	set->firsts_shift = 64 - bits;
	if (plan_filters(set) || tasks_run(threads, 3, build_part, set) ||
	    tasks_run(threads, divide_up(UINT64_C(1) << bits, SORT_TASK), sort_buckets, set))
		return -1;
	link_patterns(set);
	return has_long_chain(set) ? add_skips(set) : 0;
}

int
word_set_read(struct word_set *set, struct word_reader *reader, bool both_strands,
    uint64_t mismatches, unsigned threads)
{
	const struct alphabet *alphabet = &word_reader_facts(reader)->alphabet;
	const bool degenerate = alphabet->kind == ALPHABET_IUPAC;
	const char *name;
	struct word word;
	int more = word_set_init(set, alphabet, both_strands && !degenerate);

	while (more == 0 && (more = word_reader_group(reader, &name)) > 0)
		while ((more = word_reader_next(reader, &word)) > 0)
			if (text_append_packed(&set->text, word.letters, 0, word.length) ||
			    end_word(set))
				return -1;
	if (more < 0 || (!mismatches && !degenerate))
		return more < 0 ? -1 : word_set_finish(set, threads);
	set->near = near_list_new(&(struct near_list_plan){
	    &set->text, set->starts, set->count, mismatches, both_strands, threads});
	return set->near ? 0 : -1;
}

void
word_set_explain(const struct word_set *set, uint64_t room)
{
	for (size_t word = 0; word < set->count; word++)
		if (word_set_length(set, word) <= room)
			return;
	if (room > 0 && set->count > 0)
		warning("%s: its words are longer than every record, so none can match; %s",
		    set->name, set->remedy);
}

void
word_set_free(struct word_set *set)
{
	text_free(&set->text);
	free(set->starts);
	free(set->skips);
	near_list_free(set->near);
	pages_free(&set->pattern_pages);
	pages_free(&set->first_pages);
	for (unsigned i = 0; i < WORD_FILTERS; i++) {
		pages_free(&set->filters[i].starts.pages);
		pages_free(&set->filters[i].cores.pages);
	}
}
