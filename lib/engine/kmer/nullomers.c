/* Nullomers: all the absent words of one length.  They are the gaps between those that occur. */
#include "engine/kmer/kmer.h"

#include "algo/number_sort.h"

enum { TASK_WORDS = 1 << 16, BATCH_WORDS = 1 << 10 };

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

/* The words that occur.  If `canonical`, palindromes count twice, so that half are canonical. */
struct presence_count {
	unsigned length;
	bool canonical;
	uint64_t present;
};

static int
count_list(void *context, const uint64_t *indexes, size_t count)
{
	struct presence_count *words = context;

	words->present += count;
	for (size_t i = 0; words->canonical && i < count; i++)
		words->present += indexes[i] == kmer_reverse_complement(indexes[i], words->length);
	return 0;
}

static void
count_set(struct presence_count *words, const struct kmer_set *set)
{
	const unsigned length = words->length;

	for (uint64_t cell = 0, cells = kmer_cells(set->bits, length); cell < cells; cell++)
		words->present += count_ones(set->levels[length][cell]);
	for (uint64_t half = 0; words->canonical && length % 2 == 0 && half >> length == 0; half++)
		words->present += kmer_set_has(
		    set, length, half << length | kmer_reverse_complement(half, length / 2));
}

int
nullomers_count(const struct nullomers *nullomers, bool canonical, uint128 *count)
{
	struct presence_count words = {nullomers->length, canonical, 0};

	if (nullomers->set)
		count_set(&words, nullomers->set);
	else if (kmers_in_order(
		     nullomers->text, nullomers->length, nullomers->threads, count_list, &words))
		return -1;
	*count = nullomers_possible(nullomers, canonical) - (words.present >> canonical);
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
	const uint64_t *bitmap, *list;
	size_t list_size;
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
	size_t next = count_below(gaps->list, gaps->list_size, index);

	while (left) {
		size_t count = 0;

		for (; left && count < BATCH_WORDS; left--) {
			bool present = gaps->bitmap
			    ? bit_get(gaps->bitmap, index)
			    : next < gaps->list_size && gaps->list[next] == index;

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
	gaps->list_size = 0;
	return 0;
}

static int
list_between(void *context, const uint64_t *indexes, size_t count)
{
	struct gaps *gaps = context;

	gaps->list = indexes;
	gaps->list_size = count;
	return list_up_to(gaps, (uint128)rank_of_index(gaps, indexes[count - 1]) + 1);
}

int
nullomers_report(const struct nullomers *nullomers, struct report *report)
{
	struct gaps gaps = {.report = report,
	    .bits = nullomers->text->bits,
	    .length = nullomers->length,
	    .letter_count = nullomers->text->alphabet.size};

	if (nullomers->set)
		gaps.bitmap = nullomers->set->levels[gaps.length];
	else if (kmers_in_order(
		     nullomers->text, gaps.length, nullomers->threads, list_between, &gaps))
		return -1;
	return list_up_to(&gaps, nullomers_possible(nullomers, false));
}
