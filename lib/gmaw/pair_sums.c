/*
 * A set of m texts has about m * m / 2 pairs.  So a set of most texts counts for every pair, less
 * those of each text that it lacks; and large sets wait, to be added together a row at a time,
 * while that row is in the cache.
 */
#include "gmaw/pair_sums.h"

#include <stdlib.h>

#include "base/machine.h"
#include "base/memory.h"

enum { LARGE_SET = 48, WAITING_MAX = 1024, MEMBERS_A_TEXT = 32 };

/* A set as a list of texts, in ascending order. */
struct text_set {
	const uint32_t *members;
	size_t count, done; /* of its members; and those whose rows have the weight already */
	uint128 weight;
};

struct pair_sums {
	size_t text_count;
	uint128 *pairs;
	uint128 common, *lacking; /* for the sets of most texts: their weight, and by text */
	uint32_t *members;        /* of the waiting sets, and then of the set at hand */
	size_t member_count, waiting_count;
	struct text_set *waiting;
};

/* The most sets that wait at once. */
static size_t
waiting_room(size_t text_count)
{
	return min_u64(WAITING_MAX, text_count / LARGE_SET * MEMBERS_A_TEXT);
}

uint64_t
pair_sums_memory(size_t text_count)
{
	return pair_index(text_count + 2, 0) * sizeof(uint128) +
	    text_count * MEMBERS_A_TEXT * sizeof(uint32_t) +
	    waiting_room(text_count) * sizeof(struct text_set);
}

struct pair_sums *
pair_sums_new(size_t text_count)
{
	struct pair_sums *sums = memory_aligned(1, sizeof(*sums));

	if (sums && (sums->pairs = memory_aligned(pair_index(text_count, 0), sizeof(uint128))) &&
	    (sums->lacking = memory_aligned(text_count, sizeof(uint128))) &&
	    (sums->members = memory_aligned(text_count, MEMBERS_A_TEXT * sizeof(uint32_t))) &&
	    (sums->waiting = memory_aligned(waiting_room(text_count), sizeof(struct text_set)))) {
		sums->text_count = text_count;
		return sums;
	}
	pair_sums_free(sums);
	return NULL;
}

void
pair_sums_free(struct pair_sums *sums)
{
	if (!sums)
		return;
	free(sums->pairs);
	free(sums->lacking);
	free(sums->members);
	free(sums->waiting);
	free(sums);
}

/* Adds the weight of `set` to the row of its next member. */
ALWAYS_INLINE void
add_row(uint128 *pairs, struct text_set *set)
{
	const uint32_t *members = set->members;
	const uint128 weight = set->weight;
	const size_t count = ++set->done;
	uint128 *row = pairs + pair_index(members[count - 1], 0);

#pragma GCC unroll 4
	for (size_t i = 0; i < count; i++)
		row[members[i]] += weight;
}

static void
add_waiting(struct pair_sums *sums)
{
	for (size_t text = 0; sums->waiting_count && text < sums->text_count; text++)
		for (struct text_set *set = sums->waiting;
		     set < sums->waiting + sums->waiting_count; set++)
			if (set->done < set->count && set->members[set->done] == text)
				add_row(sums->pairs, set);
	sums->waiting_count = sums->member_count = 0;
}

ALWAYS_INLINE size_t
add_set_body(struct pair_sums *sums, const uint64_t *mask, uint128 weight)
{
	const size_t texts = sums->text_count, words = divide_up(texts, 64);
	uint32_t *members = sums->members + sums->member_count;
	struct text_set set = {members, .weight = weight};
	size_t ones = 0;

	for (size_t i = 0; i < words; i++)
		ones += count_ones(mask[i]);
	const bool most = 2 * ones > texts;

	for (size_t i = 0; i < words; i++)
		for (uint64_t rest = most ? ~mask[i] : mask[i];
		     rest && 64 * i + trailing_zeros(rest) < texts; rest &= rest - 1)
			members[set.count++] = (uint32_t)(64 * i + trailing_zeros(rest));
	sums->common += most ? weight : 0;
	for (size_t i = 0; most && i < set.count; i++)
		sums->lacking[members[i]] += weight;
	if (set.count < LARGE_SET) {
		while (set.done < set.count)
			add_row(sums->pairs, &set);
		return 0;
	}
	sums->waiting[sums->waiting_count++] = set;
	sums->member_count += set.count;
	if (sums->waiting_count == waiting_room(texts) ||
	    sums->member_count > texts * (MEMBERS_A_TEXT - 1))
		add_waiting(sums);
	return 0;
}

WITH_AVX2_CLONE(size_t, add_set, add_set_body,
    (struct pair_sums * sums, const uint64_t *mask, uint128 weight), (sums, mask, weight))

void
pair_sums_add(struct pair_sums *sums, const uint64_t *mask, uint128 weight)
{
	add_set(sums, mask, weight);
}

uint128 *
pair_sums_take(struct pair_sums *sums)
{
	uint128 *pairs = sums->pairs;

	add_waiting(sums);
	for (size_t i = 0; i < sums->text_count; i++)
		for (size_t j = 0; j <= i; j++)
			pairs[pair_index(i, j)] +=
			    sums->common - sums->lacking[i] - sums->lacking[j];
	sums->pairs = NULL;
	return pairs;
}
