/* The walks from a seed's two sides, 28 bases at a time. */
#include "gmaw/seed_sides.h"

#include "base/machine.h"
#include "gmaw/matrix.h"

/* A walk ends this far below its best score. */
enum { DROP = 16, WINDOW_BASES = TEXT_WINDOW_BITS / 2 };

struct side {
	bool linked;
	uint64_t sites, mismatches, score;
};

/* Walks from positions `first` and `second`, until `length` matches in a row or a dead end. */
ALWAYS_INLINE struct side
walk(const struct text *text, uint64_t first, uint64_t second, unsigned length)
{
	struct side best = {0};
	uint64_t mismatches = 0, matches_start = 0;

	for (uint64_t done = 0;; done += WINDOW_BASES) {
		const uint64_t room =
		    min_u64(min_u64(text_room(text, first + done), text_room(text, second + done)),
			WINDOW_BASES);
		uint64_t differing =
		    text_window(text, first + done) ^ text_window(text, second + done);

		differing = ((differing | differing << 1) & UINT64_C(0xaaaaaaaaaaaaaaaa)) |
		    UINT64_C(1) << (63 - 2 * room);
		for (;; differing &= UINT64_MAX >> (leading_zeros(differing) + 1)) {
			const uint64_t matched = done + leading_zeros(differing) / 2;

			if (matched - matches_start >= length)
				return (struct side){true, matches_start, mismatches, 0};
			if (matched > 2 * mismatches + best.score)
				best = (struct side){
				    false, matched, mismatches, matched - 2 * mismatches};
			if (matched == done + room)
				break;
			matches_start = matched + 1;
			if (matches_start + DROP <= 2 * ++mismatches + best.score)
				return best;
		}
		if (room < WINDOW_BASES)
			return best;
	}
}

/* Most sides are a single mismatch, which is linked at once. */
static const struct side PLAIN_SIDE = {true, 1, 1, 0};

/* As walk, from the end of a seed: the first letters differ, unless one is a break. */
ALWAYS_INLINE struct side
walk_from_seed(const struct text *text, uint64_t first, uint64_t second, unsigned length)
{
	const uint64_t differing = text_window(text, first) ^ text_window(text, second);

	return differing << 2 >> (64 - 2 * length) == 0 &&
		min_u64(text_room(text, first), text_room(text, second)) > length
	    ? PLAIN_SIDE
	    : walk(text, first, second, length);
}

/* Returns whether `base`^`exponent` is at least `product`, so that chance is no explanation. */
static bool
beats_chance(unsigned base, uint64_t exponent, uint128 product)
{
	uint128 power = 1;

	for (; exponent > 0 && power < product; exponent--)
		power *= base;
	return power >= product;
}

/*
 * A seed with no linked side counts only if chance does not explain it: by its length in the linked
 * sums, and with its sides' scores added in the extended ones.  The other strand has the same seed
 * with its sides exchanged, so this one counts twice.
 */
ALWAYS_INLINE void
add_seed(const struct text *text, const uint128 *letters, const struct seed *seed)
{
	const uint64_t length = seed->length, span = text_span(text);
	const struct side sides[] = {
	    walk_from_seed(text, seed->first + length, seed->second + length, seed->least),
	    seed->plain_left ? PLAIN_SIDE
			     : walk(text, span - seed->first, span - seed->second, seed->least)};
	uint64_t *sums = seed->sums, as_linked = 2, as_extended = 2;

	if (!sides[0].linked && !sides[1].linked) {
		const uint128 product = letters[seed->texts[0]] * letters[seed->texts[1]];

		as_linked *= beats_chance(4, length, product);
		as_extended *= beats_chance(3, length + sides[0].score + sides[1].score, product);
	}
	uint64_t added[ANI_SUMS] = {
	    [LINKED_SITES] = as_linked * 2 * length, [EXTENDED_SITES] = as_extended * 2 * length};

#pragma GCC unroll 2
	for (size_t i = 0; i < COUNT_OF(sides); i++) {
		added[LINKED_MISMATCHES] += as_linked * sides[i].linked * sides[i].mismatches;
		added[LINKED_SITES] += as_linked * sides[i].linked * sides[i].sites;
		added[EXTENDED_MISMATCHES] +=
		    as_extended * (sides[i].linked ? 1 : 2) * sides[i].mismatches;
		added[EXTENDED_SITES] += as_extended * (sides[i].linked ? 1 : 2) * sides[i].sites;
	}
#pragma GCC unroll 4
	for (size_t i = 0; i < ANI_SUMS; i++)
		sums[i] += added[i];
}

ALWAYS_INLINE size_t
add_seeds_body(
    const struct text *text, const uint128 *letters, const struct seed *seeds, size_t count)
{
	for (size_t i = 0; i < count; i++)
		add_seed(text, letters, &seeds[i]);
	return count;
}

WITH_AVX2_CLONE(size_t, add_seeds, add_seeds_body,
    (const struct text *text, const uint128 *letters, const struct seed *seeds, size_t count),
    (text, letters, seeds, count))

void
seeds_add(const struct text *text, const uint128 *letters, const struct seed *seeds, size_t count)
{
	add_seeds(text, letters, seeds, count);
}
