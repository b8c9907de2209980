#include "engine/kmer/nullomers.h"

#include "engine/kmer/sorted.h"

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

struct census {
	unsigned length;
	bool canonical;
	uint64_t present;
};

static bool
is_canonical(uint64_t index, unsigned length)
{
	return index <= kmer_reverse_complement(index, length);
}

static int
count_list(void *context, const uint64_t *indexes, size_t count)
{
	struct census *census = context;

	for (size_t i = 0; i < count; i++)
		census->present += !census->canonical || is_canonical(indexes[i], census->length);
	return 0;
}

static void
count_set(struct census *census, const struct kmer_set *set)
{
	const uint64_t *level = set->levels[census->length];

	for (uint64_t cell = 0, cells = kmer_cells(set->bits, census->length); cell < cells; cell++)
		if (!census->canonical)
			census->present += count_ones(level[cell]);
		else
			for (uint64_t rest = level[cell]; rest; rest &= rest - 1)
				census->present +=
				    is_canonical(cell * 64 + trailing_zeros(rest), census->length);
}

int
nullomers_count(const struct nullomers *nullomers, bool canonical, uint128 *count)
{
	struct census census = {nullomers->length, canonical, 0};

	if (nullomers->set)
		count_set(&census, nullomers->set);
	else if (kmers_in_order(nullomers->text, nullomers->length, nullomers->threads,
		     nullomers->memory, count_list, &census))
		return -1;
	*count = nullomers_possible(nullomers, canonical) - census.present;
	return 0;
}

/*
 * The words from rank `start` to `end`, less those in the bitmap or the list.  A word's rank is its
 * place among all words, which is its index only if the alphabet uses every code.
 */
struct listing {
	struct report *report;
	unsigned bits, length, letter_count;
	uint128 start, end;
	const uint64_t *bitmap, *list;
	size_t list_size;
};

static uint64_t
index_of_rank(const struct listing *listing, uint64_t rank)
{
	uint64_t index = 0;

	for (unsigned i = 0; i < listing->length; i++, rank /= listing->letter_count)
		index |= rank % listing->letter_count << listing->bits * i;
	return index;
}

static uint64_t
rank_of_index(const struct listing *listing, uint64_t index)
{
	uint64_t rank = 0;

	for (unsigned i = listing->length; i-- > 0;)
		rank = rank * listing->letter_count +
		    (index >> listing->bits * i & low_bits(listing->bits));
	return rank;
}

/* Added to an index, this makes each last letter the last code, so that adding 1 carries. */
static uint64_t
unused_codes(const struct listing *listing)
{
	uint64_t spare = 0;

	for (unsigned i = 0; i < listing->length; i++)
		spare = spare << listing->bits | ((1U << listing->bits) - listing->letter_count);
	return spare;
}

static uint64_t
next_index(uint64_t index, uint64_t spare, unsigned bits)
{
	uint64_t raised = index + spare + 1;
	unsigned carried = trailing_zeros(raised | high_bits(1)) / bits * bits;

	return raised - (spare & ~low_bits(carried));
}

static size_t
first_at_or_after(const struct listing *listing, uint64_t index)
{
	size_t low = 0, high = listing->list_size;

	while (low < high) {
		size_t middle = low + (high - low) / 2;

		if (listing->list[middle] < index)
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

/* The indexes are used up. */
static int
emit_indexes(
    const struct listing *listing, struct emitter *emitter, uint64_t *indexes, size_t count)
{
	const unsigned bits = listing->bits, length = listing->length;
	uint8_t codes[64];

	if (bits * length <= PACKED_LETTER_BITS) {
		for (size_t i = 0; i < count; i++)
			indexes[i] = kmer_window(indexes[i], bits, length) | length;
		return emit_packed(emitter, indexes, count);
	}
	for (size_t i = 0; i < count; i++) {
		unpack_letters(kmer_window(indexes[i], bits, length), bits, length, codes);
		if (emit_word(emitter, codes, length, NULL))
			return -1;
	}
	return 0;
}

static int
list_task(void *context, size_t task, struct emitter *emitter)
{
	const struct listing *listing = context;
	const uint128 first = listing->start + (uint128)task * TASK_WORDS;
	const uint64_t spare = unused_codes(listing);
	uint64_t left =
	    listing->end - first < TASK_WORDS ? (uint64_t)(listing->end - first) : TASK_WORDS;
	uint64_t index = index_of_rank(listing, (uint64_t)first), batch[BATCH_WORDS];
	size_t next = first_at_or_after(listing, index);

	while (left) {
		size_t count = 0;

		for (; left && count < BATCH_WORDS; left--) {
			bool present = listing->bitmap
			    ? bit_get(listing->bitmap, index)
			    : next < listing->list_size && listing->list[next] == index;

			batch[count] = index;
			count += !present;
			next += present;
			index = spare ? next_index(index, spare, listing->bits) : index + 1;
		}
		if (emit_indexes(listing, emitter, batch, count))
			return -1;
	}
	return 0;
}

static int
list_up_to(struct listing *listing, uint128 end)
{
	size_t tasks = (size_t)((end - listing->start + TASK_WORDS - 1) / TASK_WORDS);

	listing->end = end;
	if (report_run(listing->report, NULL, tasks, list_task, listing))
		return -1;
	listing->start = end;
	listing->list_size = 0;
	return 0;
}

static int
list_between(void *context, const uint64_t *indexes, size_t count)
{
	struct listing *listing = context;

	listing->list = indexes;
	listing->list_size = count;
	return list_up_to(listing, (uint128)rank_of_index(listing, indexes[count - 1]) + 1);
}

int
nullomers_report(const struct nullomers *nullomers, struct report *report)
{
	struct listing listing = {.report = report,
	    .bits = nullomers->text->bits,
	    .length = nullomers->length,
	    .letter_count = nullomers->text->alphabet.size};

	if (nullomers->set)
		listing.bitmap = nullomers->set->levels[listing.length];
	else if (kmers_in_order(nullomers->text, listing.length, nullomers->threads,
		     nullomers->memory, list_between, &listing))
		return -1;
	return list_up_to(&listing, nullomers_possible(nullomers, false));
}
