/*
 * The text as a string of bridges: each run with the letters before and after it.  The distinct
 * bridges are the paper's BS(T).  The suffixes of that string, sorted, are its truncated RLE suffix
 * array, since one that starts at a run also starts with the last letter of the run before.
 */
#include "engine/rle/private.h"

#include <stdlib.h>

#include "algo/suffix_array.h"

enum { TABLE_LEAST = 64, LOOK_AHEAD = 16 };

/* Open addressing; a slot is 0, or 1 plus an index into `distinct`. */
struct bridge_table {
	uint32_t *slots;
	size_t size;
};

static inline uint128
letters_of(const struct bridge *bridge)
{
	return (uint128)bridge->letter << 64 | (uint64_t)bridge->before << 32 | bridge->after;
}

static inline uint32_t *
find_slot(const struct bridges *bridges, struct bridge_table table, const struct bridge *bridge)
{
	const uint64_t exponent = bridge->exponent, letter = bridge->letter,
		       before = bridge->before, after = bridge->after;

	for (size_t at = mix_bits(mix_bits(before << 40 ^ letter << 20 ^ after) + exponent);;
	     at++) {
		uint32_t *slot = &table.slots[at & (table.size - 1)];

		if (*slot == 0)
			return slot;
		const struct bridge *known = &bridges->distinct[*slot - 1];

		if (known->exponent == exponent && known->letter == letter &&
		    known->before == before && known->after == after)
			return slot;
	}
}

static int
grow_table(const struct bridges *bridges, struct bridge_table *table)
{
	free(table->slots);
	table->size = max_u64(TABLE_LEAST, 4 * table->size);
	table->slots = memory_zeroed(table->size, sizeof(*table->slots));
	if (!table->slots)
		return -1;
	for (uint32_t i = 0; i < bridges->count; i++)
		*find_slot(bridges, *table, &bridges->distinct[i]) = i + 1;
	return 0;
}

static inline struct bridge
bridge_around(const struct run_text *text, uint32_t run)
{
	const uint32_t *letter = text->letters + run;

	if (*letter == RUN_BREAK)
		return (struct bridge){0, RUN_BREAK, RUN_BREAK, RUN_BREAK, .run = run};
	return (struct bridge){run_length(text, run), *letter, letter[-1], letter[1], .run = run};
}

/* Numbers the bridges in the order of their first occurrences. */
static int
number_bridges(struct bridges *bridges, struct bridge_table *table)
{
	for (uint32_t run = 0; run < bridges->text->count; run++) {
		struct bridge bridge = bridge_around(bridges->text, run);

		if (2 * bridges->count >= table->size && grow_table(bridges, table))
			return -1;
		uint32_t *slot = find_slot(bridges, *table, &bridge);

		if (*slot == 0) {
			if (RESERVE(bridges->distinct, bridges->capacity, bridges->count + 1))
				return -1;
			bridges->distinct[bridges->count] = bridge;
			*slot = (uint32_t)++bridges->count;
		}
		bridges->of_run[run] = *slot - 1;
		bridges->distinct[*slot - 1].occurrences++;
	}
	return 0;
}

static int
compare_numbers(uint128 a, uint128 b)
{
	return (a > b) - (a < b);
}

static int
by_exponent(const void *first, const void *second)
{
	const struct bridge *a = first, *b = second;

	return a->exponent != b->exponent ? compare_numbers(a->exponent, b->exponent)
					  : compare_numbers(letters_of(a), letters_of(b));
}

static int
by_start(const void *first, const void *second)
{
	const struct bridge *a = first, *b = second;

	return bridges_start_alike(a, b) ? compare_numbers(a->exponent_rank, b->exponent_rank)
					 : compare_numbers(letters_of(a), letters_of(b));
}

/* `new_numbers` has room for every distinct bridge. */
static void
sort_bridges(struct bridges *bridges, uint32_t *new_numbers)
{
	qsort(bridges->distinct, bridges->count, sizeof(struct bridge), by_exponent);
	for (uint32_t i = 0; i < bridges->count; i++)
		bridges->distinct[i].exponent_rank = i;
	qsort(bridges->distinct, bridges->count, sizeof(struct bridge), by_start);
	for (uint32_t i = 0; i < bridges->count; i++)
		new_numbers[bridges->of_run[bridges->distinct[i].run]] = i;
	for (uint32_t run = 0; run < bridges->text->count; run++)
		bridges->of_run[run] = new_numbers[bridges->of_run[run]];
}

static int
reserve_per_run(const struct bridges *bridges, struct pages *pages, uint32_t **array)
{
	int result = pages_reserve(pages, bridges->text->count, sizeof(**array), PAGES_DENSE);

	*array = pages->data;
	return result;
}

int
bridges_collect(struct bridges *bridges, const struct run_text *text)
{
	struct bridge_table table = {0};

	bridges->text = text;
	bridges->count = 0;
	bool failed = reserve_per_run(bridges, &bridges->run_pages, &bridges->of_run) ||
	    pages_reserve(
		&bridges->letter_pages, text->alphabet.size, sizeof(uint32_t), PAGES_SPARSE) ||
	    grow_table(bridges, &table) || number_bridges(bridges, &table);

	if (!failed)
		sort_bridges(bridges, table.slots);
	free(table.slots);
	return failed ? -1 : 0;
}

/* In the text's order, a suffix shares at most one run less than the one before it did. */
static void
compare_neighbours(const struct bridges *bridges, uint32_t end, uint32_t *plcp)
{
	const uint32_t *of_run = bridges->of_run;
	const uint32_t *letters = bridges->text->letters;

	for (uint32_t run = 0, runs = 0; run < end; run++) {
		const struct bridge *bridge = bridge_at(bridges, run);
		uint32_t other = plcp[run];

		if (run + LOOK_AHEAD < end)
			__builtin_prefetch(of_run + plcp[run + LOOK_AHEAD]);
		if (other == run || bridge->before == RUN_BREAK ||
		    !bridges_start_alike(bridge, bridge_at(bridges, other))) {
			plcp[run] = runs = 0;
			continue;
		}
		while (of_run[run + runs] == of_run[other + runs] &&
		    letters[run + runs + 1] != RUN_BREAK)
			runs++;
		plcp[run] = runs + 1;
		runs -= runs > 0;
	}
}

int
bridges_sort_suffixes(struct bridges *bridges)
{
	uint32_t count = bridges->text->count;

	if (reserve_per_run(bridges, &bridges->suffix_pages, &bridges->suffixes) ||
	    suffix_array_of_integers(
		bridges->of_run, count, (uint32_t)bridges->count, bridges->suffixes) ||
	    reserve_per_run(bridges, &bridges->plcp_pages, &bridges->plcp))
		return -1;
	plcp_link(bridges->suffixes, count, bridges->plcp);
	compare_neighbours(bridges, count, bridges->plcp);
	return 0;
}

void
bridges_free(struct bridges *bridges)
{
	free(bridges->distinct);
	pages_free(&bridges->run_pages);
	pages_free(&bridges->letter_pages);
	pages_free(&bridges->suffix_pages);
	pages_free(&bridges->plcp_pages);
}
