/* The portable sweeps of lanes.h.  An item's link is what it shares with its neighbour. */
#include "engine/bucket/private.h"

/* The lanes that stand for letters: the code of no letter may fall in a lane too. */
static uint64_t
wanted_bits(const struct sweep *sweep)
{
	unsigned bits = (sweep->format->no_letter - sweep->first_letter) * sweep->lanes->width;

	return bits < 64 ? sweep->wanted & low_bits(bits) : sweep->wanted;
}

/*
 * What an item shares with the next.  The next one's room needs no look: a key cut short by a break
 * sorts before every key that it begins.
 */
ALWAYS_INLINE uint64_t
link_of(const struct lanes *lanes, const struct item_format *format, uint64_t item, uint64_t next)
{
	return lanes->by_zeros[leading_zeros((item ^ next) | 1)] &
	    lanes->up_to[item_room(format, item)];
}

/* For four letters: the OR of a number's lanes, in each of them. */
ALWAYS_INLINE uint64_t
fold_lanes(const struct lanes *lanes, uint64_t bits)
{
	bits |= bits >> 2 * lanes->width;
	return ((bits | bits >> lanes->width) & lanes->own[NARROW_LETTERS]) * lanes->up_to[0];
}

/* The whole lane of an item's left letter; none for an item of another text. */
ALWAYS_INLINE uint64_t
own_lane(const struct sweep *sweep, const uint64_t *lanes, const struct item_format *format,
    uint64_t item, enum sweep_kind kind)
{
	const uint64_t position = item_position(format, item);

	return kind != SWEEP_TEXT ||
		(position - sweep->second_start < sweep->second_size) == sweep->of_second
	    ? lanes[item_left(format, item)]
	    : 0;
}

/*
 * `lcp` is the longest prefix shared with another suffix, for each left letter.  A word belongs to
 * the first suffix that starts with ub: the one whose link `before` falls short of it.
 */
ALWAYS_INLINE uint64_t
hits_of(const struct lanes *lanes, uint64_t lcp, uint64_t own, uint64_t room, uint64_t before,
    uint64_t after, enum sweep_kind kind)
{
	const uint64_t longest = lcp & ~(lcp >> 1);

	if (kind == SWEEP_UNIQUE)
		return longest & own & (before | after) >> 1;
	return longest & ~own &
	    (room & ~before & (kind == SWEEP_TEXT ? fold_lanes(lanes, lcp | own) : UINT64_MAX)) >>
	    1;
}

ALWAYS_INLINE uint64_t
sweep_scalar(const struct sweep *sweep, enum sweep_kind kind)
{
	const struct lanes *lanes = sweep->lanes;
	const struct item_format format = *sweep->format;
	const uint64_t *items = sweep->range.items,
		       *own = lanes->own + NARROW_LETTERS - sweep->first_letter;
	const uint64_t wanted = wanted_bits(sweep);
	const size_t last = sweep->range.count - 1;
	uint64_t *restrict hits = sweep->hits, lcp = 0, after = 0, count = 0;

	for (size_t i = 0; i < last; i++) {
		hits[i] = lcp;
		lcp = (lcp | own_lane(sweep, own, &format, items[i], kind)) &
		    link_of(lanes, &format, items[i], items[i + 1]);
	}
	hits[last] = lcp;
	lcp = 0;
	for (size_t i = last + 1; i--;) {
		uint64_t item = items[i], lane = own_lane(sweep, own, &format, item, kind);
		uint64_t before = i ? link_of(lanes, &format, items[i - 1], item) : 0;

		hits[i] = hits_of(lanes, hits[i] | lcp, lane,
			      lanes->up_to[item_room(&format, item)], before, after, kind) &
		    wanted;
		count += count_ones(hits[i]);
		lcp = (lcp | lane) & before;
		after = before;
	}
	return count;
}

/*
 * A bispecial factor belongs to the first suffix that starts with ub and comes after a.  Two more
 * sweeps spread the depths at which neighbours part by two letters, where a u has two after it.
 */
ALWAYS_INLINE uint64_t
sweep_bispecial(const struct sweep *sweep)
{
	const struct lanes *lanes = sweep->lanes;
	const struct item_format format = *sweep->format;
	const uint64_t *items = sweep->range.items, *own = lanes->own + NARROW_LETTERS,
		       wanted = wanted_bits(sweep);
	const uint64_t letters = UINT64_MAX >> (64 - format.no_letter * lanes->width);
	const size_t last = sweep->range.count - 1;
	uint64_t *restrict hits = sweep->hits, lcp = 0, forks = 0, count = 0;
	uint16_t *restrict earlier_forks = sweep->scratch;

	for (size_t i = 0;; i++) {
		hits[i] = lcp;
		earlier_forks[i] = (uint16_t)forks;
		if (i == last)
			break;
		const uint64_t link = link_of(lanes, &format, items[i], items[i + 1]);

		lcp = (lcp | own[item_left(&format, items[i])]) & link;
		forks = link & (forks | (lanes->up_to[item_room(&format, items[i])] & ~link) >> 1);
	}
	lcp = forks = 0;
	for (size_t i = last + 1; i--;) {
		const uint64_t lane = own[item_left(&format, items[i])],
			       room = lanes->up_to[item_room(&format, items[i])];
		const uint64_t special = fold_lanes(lanes, (hits[i] | lcp) & ~lane & letters) &
		    ((earlier_forks[i] | forks) & own[0]) * lanes->up_to[0];

		hits[i] = special & lane & (room & ~hits[i]) >> 1 & wanted;
		count += count_ones(hits[i]);
		if (i == 0)
			break;
		const uint64_t link = link_of(lanes, &format, items[i - 1], items[i]);

		lcp = (lcp | lane) & link;
		forks =
		    link & (forks | (lanes->up_to[item_room(&format, items[i - 1])] & ~link) >> 1);
	}
	return count;
}

ALWAYS_INLINE uint64_t
sweep_body(const struct sweep *sweep)
{
	if (sweep->kind == SWEEP_BISPECIAL)
		return sweep_bispecial(sweep);
	if (sweep->kind == SWEEP_TEXT)
		return sweep_scalar(sweep, SWEEP_TEXT);
	return sweep->kind == SWEEP_UNIQUE ? sweep_scalar(sweep, SWEEP_UNIQUE)
					   : sweep_scalar(sweep, SWEEP_ABSENT);
}

WITH_AVX2_CLONE(uint64_t, sweep_any, sweep_body, (const struct sweep *sweep), (sweep))

uint64_t
lanes_sweep(const struct sweep *sweep)
{
#ifdef HAVE_X86_VECTORS
	if (machine_vector_level() >= VECTOR_AVX2 && sweep->format->no_letter == 4 &&
	    sweep->format->room_mask == 15 && sweep->kind != SWEEP_BISPECIAL)
		return (machine_vector_level() >= VECTOR_AVX512 ? sweep_avx512 : sweep_avx2)(sweep);
#endif
	return sweep_any(sweep);
}
