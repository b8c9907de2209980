/* Nullomers: all the absent words of one length.  They are the gaps between those that occur. */
#include "engine/kmer/kmer.h"

#include "algo/number_sort.h"

enum { TASK_WORDS = 1 << 16, BATCH_WORDS = 1 << 10, LIST_BYTES = 1 << 19 };

uint128
nullomers_possible(const struct nullomers *nullomers, bool canonical)
{
	uint128 words = 1;

	for (unsigned i = 0; i < nullomers->length; i++)
		words *= nullomers->text->alphabet.size;
	if (!canonical)
		return words;
	uint64_t palindromes = nullomers->length % 2 ? 0 : UINT64_C(1) << nullomers->length;

	return (words + palindromes) / 2;
}

/* The orderer's prefixes have at most this many bits, so it can keep longer words together. */
enum { PREFIX_BITS_MAX = 16 };

/* A pass over the distinct words of a text, which its sorted suffixes give in order. */
struct word_pass {
	const struct nullomers *nullomers;
	bool canonical;
	_Atomic uint64_t present; /* the words met; if `canonical`, palindromes count twice */
	struct gaps *gaps;        /* NULL unless the absent words are listed */
};

/* Returns the index of the word of `length` letters at a `position` on either strand. */
static uint64_t
index_at(const struct text *text, uint64_t position, unsigned length)
{
	const bool reverse = position >= text->layout.size;
	const uint64_t start = reverse ? text_span(text) - position - length : position;
	const uint64_t index =
	    kmer_index(packed_window_whole(text->letters, start * text->bits), text->bits, length);

	return reverse ? kmer_reverse_complement(index, length) : index;
}

/*
 * Counts the words that first appear in `rows` and, when listing, appends their indexes to `to`.  A
 * palindrome occurs on both strands, so a word that occurs once need not be read to rule that out.
 */
static int
find_words(void *context, const struct suffix_rows *rows, unsigned thread, struct buffer *to)
{
	struct word_pass *pass = context;
	const struct text *text = pass->nullomers->text;
	const unsigned length = pass->nullomers->length;
	const bool palindromes = pass->canonical && length % 2 == 0;
	uint64_t present = 0;

	(void)thread;
	for (size_t i = 0; i < rows->count; i++) {
		const uint64_t position = rows->suffixes[i] & low_bits(rows->left_shift);

		if (rows->lcp[i] >= length || text_room(text, position) < length)
			continue;
		present++;
		if (!pass->gaps &&
		    !(palindromes && (i + 1 == rows->count || rows->lcp[i + 1] >= length)))
			continue;
		const uint64_t index = index_at(text, position, length);

		present += palindromes && index == kmer_reverse_complement(index, length);
		if (pass->gaps && buffer_append(to, &index, sizeof(index)))
			return -1;
	}
	pass->present += present;
	return 0;
}

static int
run_pass(struct word_pass *pass, ordered_sink *take)
{
	const struct nullomers *nullomers = pass->nullomers;
	const unsigned length = nullomers->length;

	return nullomers->order(nullomers->text, nullomers->threads,
	    &(struct suffix_consumer){find_words, take, pass, take ? 4 * LIST_BYTES : 0, length,
		.together = length * nullomers->text->bits > PREFIX_BITS_MAX ? length : 0});
}

/* Counts the words of a closed set as `present` in struct word_pass does. */
static uint64_t
count_set(const struct kmer_set *set, unsigned length, bool canonical)
{
	uint64_t present = 0;

	for (uint64_t cell = 0, cells = kmer_cells(set->bits, length); cell < cells; cell++)
		present += count_ones(set->levels[length][cell]);
	for (uint64_t half = 0; canonical && length % 2 == 0 && half < UINT64_C(1) << length;
	     half++)
		present += kmer_set_has(
		    set, length, half << length | kmer_reverse_complement(half, length / 2));
	return present;
}

int
nullomers_count(const struct nullomers *nullomers, bool canonical, uint128 *count)
{
	struct word_pass pass = {nullomers, .canonical = canonical};

	if (nullomers->set)
		pass.present = count_set(nullomers->set, nullomers->length, canonical);
	else if (run_pass(&pass, NULL))
		return -1;
	*count = nullomers_possible(nullomers, canonical) - (pass.present >> canonical);
	return 0;
}

/*
 * The words from rank `start` to `end`, less those in the bitmap or the list.  A word's rank is its
 * place among all words, which is its index only if the alphabet uses every code.
 */
struct gaps {
	struct report *report;
	unsigned bits, length, letter_count;
	uint128 start, end;
	const uint64_t *bitmap;
	struct buffer list; /* ascending indexes */
};

static uint64_t
index_of_rank(const struct gaps *gaps, uint64_t rank)
{
	uint64_t index = 0;

	for (unsigned i = 0; i < gaps->length; i++, rank /= gaps->letter_count)
		index |= rank % gaps->letter_count << gaps->bits * i;
	return index;
}

static uint64_t
rank_of_index(const struct gaps *gaps, uint64_t index)
{
	uint64_t rank = 0;

	for (unsigned i = gaps->length; i-- > 0;)
		rank = rank * gaps->letter_count + (index >> gaps->bits * i & low_bits(gaps->bits));
	return rank;
}

/* Added to an index, this makes each last letter the last code, so that adding 1 carries. */
static uint64_t
unused_codes(const struct gaps *gaps)
{
	uint64_t spare = 0;

	for (unsigned i = 0; i < gaps->length; i++)
		spare = spare << gaps->bits | ((1U << gaps->bits) - gaps->letter_count);
	return spare;
}

static uint64_t
next_index(uint64_t index, uint64_t spare, unsigned bits)
{
	uint64_t raised = index + spare + 1;
	unsigned carried = trailing_zeros(raised | high_bits(1)) / bits * bits;

	return raised - (spare & ~low_bits(carried));
}

/* Emits the words that have these `indexes`, which it overwrites. */
static int
emit_indexes(const struct gaps *gaps, struct emitter *emitter, uint64_t *indexes, size_t count)
{
	const unsigned bits = gaps->bits, length = gaps->length;
	uint8_t codes[64];

	if (bits * length <= KEY_LETTER_BITS) {
		for (size_t i = 0; i < count; i++)
			indexes[i] = key_make(kmer_window(indexes[i], bits, length), length);
		return emit_keys(emitter, indexes, count);
	}
	for (size_t i = 0; i < count; i++) {
		unpack_letters(kmer_window(indexes[i], bits, length), bits, length, codes);
		if (emit_word(emitter, &(struct found_word){.length = length, .codes = codes}))
			return -1;
	}
	return 0;
}

static int
list_task(void *context, size_t task, struct emitter *emitter)
{
	const struct gaps *gaps = context;
	const uint128 first = gaps->start + (uint128)task * TASK_WORDS;
	const uint64_t spare = unused_codes(gaps);
	uint64_t left = gaps->end - first < TASK_WORDS ? (uint64_t)(gaps->end - first) : TASK_WORDS;
	uint64_t index = index_of_rank(gaps, (uint64_t)first), batch[BATCH_WORDS];
	const uint64_t *list = (const void *)gaps->list.data;
	const size_t listed = gaps->list.size / sizeof(*list);
	size_t next = count_below(list, listed, index);

	while (left) {
		size_t count = 0;

		for (; left && count < BATCH_WORDS; left--) {
			bool present = gaps->bitmap ? bit_get(gaps->bitmap, index)
						    : next < listed && list[next] == index;

			batch[count] = index;
			count += !present;
			next += present;
			index = spare ? next_index(index, spare, gaps->bits) : index + 1;
		}
		if (emit_indexes(gaps, emitter, batch, count))
			return -1;
	}
	return 0;
}

static int
list_up_to(struct gaps *gaps, uint128 end)
{
	size_t tasks = (size_t)((end - gaps->start + TASK_WORDS - 1) / TASK_WORDS);

	gaps->end = end;
	if (report_run(gaps->report, NULL, tasks, list_task, gaps))
		return -1;
	gaps->start = end;
	gaps->list.size = 0;
	return 0;
}

/* Takes the next indexes of words that occur.  Once they are many, it lists the gaps among them. */
static int
list_between(void *context, const uint8_t *indexes, size_t size)
{
	struct gaps *gaps = ((struct word_pass *)context)->gaps;
	uint64_t last;

	if (buffer_append(&gaps->list, indexes, size))
		return -1;
	if (gaps->list.size < LIST_BYTES)
		return 0;
	memcpy(&last, indexes + size - sizeof(last), sizeof(last));
	return list_up_to(gaps, (uint128)rank_of_index(gaps, last) + 1);
}

int
nullomers_report(const struct nullomers *nullomers, struct report *report)
{
	struct gaps gaps = {report, nullomers->text->bits, nullomers->length,
	    nullomers->text->alphabet.size,
	    .bitmap = nullomers->set ? nullomers->set->levels[nullomers->length] : NULL};
	struct word_pass pass = {nullomers, .gaps = &gaps};
	const bool failed = (!gaps.bitmap && run_pass(&pass, list_between)) ||
	    list_up_to(&gaps, nullomers_possible(nullomers, false));

	buffer_free(&gaps.list);
	return failed ? -1 : 0;
}
