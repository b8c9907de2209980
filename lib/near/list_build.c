/* Builds a near list: packs its words, sorts them into bands, and fills each band's tables. */
#include "near/list_tables.h"

#include <math.h>
#include <stdlib.h>

#include "algo/number_sort.h"
#include "base/budget.h"
#include "base/tasks.h"

enum {
	SPELLINGS_MAX = 1 << 12, /* a degenerate word that stands for more is compared everywhere */
	ENTRY_BYTES = 24,        /* with its share of the index and the filter */
	MASKS_MAX = 512,         /* for a band, so that its tables are soon made */
	FILTER_BITS_MIN = 17,
	FILTER_SPARE_BITS = 4,
	CACHED_KEYS = 1 << 16
};

/*
 * In nanoseconds: to look a key up, within the cache and beyond; to compare; and to make an entry.
 */
#define LOOKUP_COST 1.5
#define FAR_LOOKUP_COST 5.0
#define PAIR_COST 20.0
#define ENTRY_COST 80.0

/*
 * The length of the text is not known in advance.  The plan is for the first of these lengths, and
 * the warning for the second.
 */
#define USUAL_TEXT 1e8
#define HUMAN_TEXT 3e9

/* Returns the bases of the IUPAC letter `code` as a set: A, C, G and T are bits 3, 2, 1 and 0. */
static unsigned
bases_of(const struct alphabet *alphabet, unsigned code, bool complemented)
{
	const char *letters = complemented ? "-ACMGRSVTWYHKDBN" : "-TGKCYSBAWRDMHVN";

	return (unsigned)(strchr(letters, (int)alphabet_symbol(alphabet, code)) - letters);
}

/* Packs the strand word `index`, and returns how many plain words it stands for. */
static double
pack_word(struct near_list *list, const struct near_list_plan *plan, size_t index)
{
	const struct strand_word *word = &list->words[index];
	const struct packing *packing = &list->packing;
	const bool reverse = index & list->both_strands;
	const uint64_t start = plan->starts[index >> list->both_strands];
	uint64_t *numbers = list->numbers + word->first;
	double spellings = 1;

	for (uint64_t i = 0; !list->degenerate && i < word->length; i += packing->per_number)
		*numbers++ = packing_mask(packing, word->length - i) &
		    strand_window((struct strand){plan->words, reverse},
			i + (reverse ? plan->words->layout.size - start - word->length : start));
	for (uint64_t i = 0; list->degenerate && i < word->length; i++) {
		const uint64_t lacking = 15 ^
		    bases_of(&plan->words->alphabet,
			text_code(plan->words, start + (reverse ? word->length - 1 - i : i)),
			reverse);

		numbers[i / 32 * 2] |= lacking >> 2 << (62 - i % 32 * 2);
		numbers[i / 32 * 2 + 1] |= (lacking & 3) << (62 - i % 32 * 2);
		spellings *= 4 - count_ones(lacking);
	}
	return spellings;
}

static unsigned
band_of_length(uint64_t length)
{
	const unsigned octave = bit_width(length | 1);

	return 2 * octave + (4 * length >> octave & 1);
}

static int
pack_words(struct near_list *list, const struct near_list_plan *plan)
{
	size_t numbers = 0;

	list->word_count = plan->count << list->both_strands;
	if (!(list->words = memory_alloc(list->word_count, sizeof(*list->words))) ||
	    !(list->band_of = memory_alloc(list->word_count, 1)))
		return -1;
	for (size_t i = 0; i < list->word_count; i++) {
		const uint64_t *start = plan->starts + (i >> list->both_strands);

		list->words[i] = (struct strand_word){start[1] - start[0] - 1, numbers};
		numbers += divide_up(list->words[i].length, list->packing.per_number)
		    << list->degenerate;
	}
	if (!(list->numbers = memory_zeroed(numbers, sizeof(uint64_t))))
		return -1;
	for (size_t i = 0; i < list->word_count; i++) {
		const uint64_t length = list->words[i].length;
		const double spellings = pack_word(list, plan, i);

		list->band_of[i] =
		    (uint8_t)(spellings > SPELLINGS_MAX ? 0 : band_of_length(length));
		struct band *band = &list->bands[list->band_of[i]];

		band->scheme.length =
		    band->word_count++ ? min_u64(band->scheme.length, length) : length;
		band->key_count += list->band_of[i] ? sqrt(spellings) : 1;
	}
	return 0;
}

/*
 * Chooses the scheme of `band`, whose tables may take `memory`.  Returns its seconds on USUAL_TEXT.
 */
static double
choose_scheme(const struct near_list *list, struct band *band, unsigned letters, double memory)
{
	const struct key_costs costs = {ENTRY_COST * band->key_count +
		USUAL_TEXT * (band->key_count < CACHED_KEYS ? LOOKUP_COST : FAR_LOOKUP_COST),
	    PAIR_COST * band->key_count * USUAL_TEXT,
	    band == list->bands
		? 0
		: fmin(MASKS_MAX,
		      memory / (ENTRY_BYTES * band->key_count + (1 << (FILTER_BITS_MIN - 3))))};

	band->scheme.bits = list->packing.bits;
	band->scheme.mismatches = list->mismatches;
	return key_scheme_choose(&band->scheme, letters, costs);
}

/* The bands share half of the memory that is left. */
static int
plan_tables(struct near_list *list, unsigned letters, unsigned threads)
{
	const double memory = (double)budget_left(0) / 2;
	double seconds = 0;

	for (unsigned i = 0; i < BANDS; i++) {
		struct band *band = &list->bands[i];
		struct key_table table = {.band = i};

		if (!band->word_count)
			continue;
		seconds += choose_scheme(list, band, letters,
		    memory * (double)band->word_count / (double)list->word_count);
		key_mask_first(&band->scheme, &table.mask);
		do {
			if (RESERVE(list->tables, list->table_capacity, list->table_count + 1))
				return -1;
			list->tables[list->table_count++] = table;
		} while (key_mask_next(&band->scheme, &table.mask));
	}
	warn_of_days(
	    seconds * HUMAN_TEXT / USUAL_TEXT / threads, "a text of a human genome's size");
	return 0;
}

/* Returns the window of the plain strand word `word` that starts at the letter `offset`. */
static uint64_t
plain_window(const struct near_list *list, const struct strand_word *word, uint64_t offset)
{
	const unsigned per = list->packing.per_number, bits = list->packing.bits;
	const uint64_t *number = list->numbers + word->first + offset / per, rest = offset % per;

	return *number << rest * bits |
	    (rest && offset - rest + per < word->length ? number[1] >> (per - rest) * bits : 0);
}

/*
 * Returns the letters under `bits` of the window from `offset` on, in one spelling of the
 * degenerate `word`.  Each letter takes its base from the remainder of `*spelling`, which it
 * divides by its number of bases.
 */
static uint64_t
spelled_window(const struct near_list *list, const struct strand_word *word, uint64_t offset,
    uint64_t bits, uint64_t *spelling)
{
	uint64_t window = 0;

	for (uint64_t left = bits & list->packing.high; left; left &= left - 1) {
		const unsigned shift = trailing_zeros(left) - 1;
		const uint64_t at = offset + (62 - shift) / 2,
			       *numbers = list->numbers + word->first + at / 32 * 2;
		uint64_t bases =
		    15 ^ (numbers[0] << at % 32 * 2 >> 62 << 2 | numbers[1] << at % 32 * 2 >> 62);
		const unsigned count = count_ones(bases);

		for (uint64_t skipped = *spelling % count; skipped > 0; skipped--)
			bases &= bases - 1;
		*spelling /= count;
		window |= (uint64_t)(3 - trailing_zeros(bases)) << shift;
	}
	return window;
}

/* Sets `key` to that of `word` in its spelling number `spelling`.  Returns whether there is one. */
static bool
key_of_word(const struct near_list *list, const struct key_mask *mask,
    const struct strand_word *word, uint64_t spelling, uint64_t *key)
{
	*key = 0;
	for (unsigned i = 0; i < mask->part_count; i++)
		*key = key_extend(*key,
		    list->degenerate
			? spelled_window(
			      list, word, mask->parts[i].offset, mask->parts[i].bits, &spelling)
			: plain_window(list, word, mask->parts[i].offset) & mask->parts[i].bits);
	return spelling == 0;
}

static int
index_table(struct key_table *table, size_t count)
{
	uint64_t *spare = memory_alloc(count, sizeof(uint64_t));

	if (!spare)
		return -1;
	sort_numbers(table->entries, spare, count);
	free(spare);
	if (count > INT32_MAX)
		return fail(
		    "the list has too many words for --mismatches and --degenerate; split it");
	table->index_bits = bit_width(count);
	table->filter_bits =
	    (unsigned)min_u64(max_u64(table->index_bits + FILTER_SPARE_BITS, FILTER_BITS_MIN), 32);
	if (!(table->firsts =
		    memory_zeroed(((size_t)1 << table->index_bits) + 1, sizeof(uint32_t))) ||
	    !(table->filter = memory_zeroed((size_t)1 << (table->filter_bits - 3), 1)))
		return -1;
	for (size_t i = 0; i < count; i++) {
		table->firsts[(table->entries[i] >> (64 - table->index_bits)) + 1]++;
		bit_set(table->filter, table->entries[i] >> (64 - table->filter_bits));
	}
	for (size_t i = 0; i < (size_t)1 << table->index_bits; i++)
		table->firsts[i + 1] += table->firsts[i];
	return 0;
}

static int
fill_table(void *context, size_t task, unsigned thread)
{
	const struct near_list *list = context;
	struct key_table *table = &list->tables[task];
	size_t count = 0, capacity = 0;

	(void)thread;
	if (RESERVE(table->entries, capacity, list->bands[table->band].word_count))
		return -1;
	for (size_t i = 0; i < list->word_count; i++)
		for (uint64_t spelling = 0, key;
		     list->band_of[i] == table->band && (spelling == 0 || list->degenerate) &&
		     key_of_word(list, &table->mask, &list->words[i], spelling, &key);
		     spelling++) {
			if (RESERVE(table->entries, capacity, count + 1))
				return -1;
			table->entries[count++] = (key & high_bits(32)) | i;
		}
	return index_table(table, count);
}

struct near_list *
near_list_new(const struct near_list_plan *plan)
{
	const bool degenerate = plan->words->alphabet.kind == ALPHABET_IUPAC;
	struct near_list *list = memory_alloc(1, sizeof(*list));

	if (!list)
		return NULL;
	*list = (struct near_list){plan->mismatches, plan->both_strands, degenerate,
	    .packing = packing_of(degenerate ? 2 : plan->words->bits)};
	if (pack_words(list, plan) ||
	    plan_tables(list, degenerate ? 4 : plan->words->alphabet.size, plan->threads) ||
	    tasks_run(plan->threads, list->table_count, fill_table, list)) {
		near_list_free(list);
		return NULL;
	}
	return list;
}

void
near_list_free(struct near_list *list)
{
	if (!list)
		return;
	for (size_t i = 0; i < list->table_count; i++) {
		free(list->tables[i].entries);
		free(list->tables[i].firsts);
		free(list->tables[i].filter);
	}
	free(list->tables);
	free(list->words);
	free(list->numbers);
	free(list->band_of);
	free(list);
}
