#include "sort/lanes_sweep.h"

#include "base/machine.h"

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

/*
 * `shared` is the longest prefix shared with another suffix, for each left letter.  A word belongs
 * to the first suffix that starts with ub: the one whose link `before` falls short of it.
 */
ALWAYS_INLINE uint64_t
hits_of(uint64_t shared, uint64_t own, uint64_t room, uint64_t before, uint64_t after, bool unique)
{
	uint64_t longest = shared & ~(shared >> 1);

	return unique ? longest & own & (before | after) >> 1
		      : longest & ~own & (room & ~before) >> 1;
}

ALWAYS_INLINE uint64_t
sweep_scalar(const struct sweep *sweep, bool unique)
{
	const struct lanes *lanes = sweep->lanes;
	const struct item_format format = *sweep->format;
	const uint64_t *items = sweep->group.items,
		       *own = lanes->own + ALPHABET_MAX - sweep->first_letter;
	const uint64_t wanted = wanted_bits(sweep);
	const size_t last = sweep->group.count - 1;
	uint64_t *hits = sweep->hits, shared = 0, after = 0, count = 0;

	for (size_t i = 0; i < last; i++) {
		hits[i] = shared;
		shared = (shared | own[item_left(&format, items[i])]) &
		    link_of(lanes, &format, items[i], items[i + 1]);
	}
	hits[last] = shared;
	shared = 0;
	for (size_t i = last + 1; i--;) {
		uint64_t item = items[i], lane = own[item_left(&format, item)];
		uint64_t before = i ? link_of(lanes, &format, items[i - 1], item) : 0;

		hits[i] = hits_of(hits[i] | shared, lane, lanes->up_to[item_room(&format, item)],
			      before, after, unique) &
		    wanted;
		count += count_ones(hits[i]);
		shared = (shared | lane) & before;
		after = before;
	}
	return count;
}

ALWAYS_INLINE uint64_t
sweep_body(const struct sweep *sweep)
{
	return sweep->unique ? sweep_scalar(sweep, true) : sweep_scalar(sweep, false);
}

WITH_AVX2_CLONE(uint64_t, sweep_any, sweep_body, (const struct sweep *sweep), (sweep))

uint64_t
lanes_sweep(const struct sweep *sweep)
{
	return sweep_any(sweep);
}
