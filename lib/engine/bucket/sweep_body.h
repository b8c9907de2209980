/*
 * The sweeps of lanes.h for four letters, for any vector.  An item takes 32 bits, a byte for each
 * letter, which holds the number of bits that the letter's lane would have set: 1 plus a length, or
 * 0 for none.  An item's link is the length that it shares with its neighbour.  Its reach for a
 * letter is the most that it shares with any item swept so far that has that left letter, or OWN
 * for its own left letter.  An argument `left` is no letter: it counts the items that remain.
 *
 * The including file defines KERNEL, ITEMS (in a vector), the types `vector` and `wide`, and the
 * functions load_items, keep_items, narrow, lesser, greater, moved_on, moved_back, across_halves,
 * each_byte, own_byte, shared_letters and store_hits.  sweep_avx2.c is an example.
 */

enum { OWN = 0x80, EACH_BYTE = 0x01010101 };

/* What the forward sweep knows of a vector's items.  It fills the place of their hits. */
struct swept {
	vector earlier; /* what each shares with the earlier ones, by their left letter */
	vector limits;  /* in byte 0 its link with the item before, and in byte 1 its room */
};

struct forward {
	vector key, room, reach; /* of the vector before */
};

/*
 * Returns each item's reach, by passing `reach` along each `link` in doubling steps, forward or
 * `backward`.  `carry` is the reach of the vector that was swept just before.
 */
KERNEL vector
spread(vector reach, vector link, vector carry, bool backward)
{
#pragma GCC unroll 4
	for (unsigned half = 1; half < ITEMS; half *= 2) {
		reach = greater(reach, lesser(link, across_halves(reach, half, backward)));
		link = lesser(link, across_halves(link, half, backward));
	}
	return greater(reach, lesser(link, across_halves(carry, ITEMS, backward)));
}

/* Sweeps one vector of items from index `first`, updates `state`, and returns what it found. */
KERNEL struct swept
step_forward(const struct sweep *sweep, size_t first, size_t left, struct forward *state,
    enum sweep_kind kind)
{
	const unsigned left_shift = sweep->format->left_shift;
	const uint64_t *items = sweep->range.items + first;
	const wide low = load_items(items, left, 0), high = load_items(items, left, ITEMS / 2);
	const vector key = narrow(low, high, true),
		     tags = narrow(low >> left_shift, high >> left_shift, false);
	const vector room = (tags >> 3 & 15) + 1;
	const vector link = keep_items(lesser(shared_letters(key ^ moved_on(key, state->key)) + 1,
					   moved_on(room, state->room)),
	    left);
	vector own = own_byte(tags & 7);

	if (kind == SWEEP_TEXT) {
		const uint64_t position = low_bits(left_shift);

		own &= narrow((wide)((low & position) - sweep->second_start < sweep->second_size),
			   (wide)((high & position) - sweep->second_start < sweep->second_size),
			   false) ^
		    (sweep->of_second ? 0 : UINT32_MAX);
	}
	const vector before = each_byte(link, 0), reach = spread(own, before, state->reach, false);
	const struct swept swept = {
	    kind == SWEEP_UNIQUE ? own | lesser(before, moved_on(reach, state->reach)) : reach,
	    link | room << 8};

	*state = (struct forward){key, room, reach};
	return swept;
}

struct backward {
	vector least, bound;  /* of the numbers whose words are within the length bounds */
	vector before, reach; /* of the vector after */
	uint64_t total;
};

/*
 * Sweeps one vector backward, writes its `hits` by the rule of hits_of in lanes_sweep.c, and adds
 * their number to `state`.  A byte with OWN in it is negative, and so no hit.
 */
KERNEL void
step_backward(
    struct swept swept, uint64_t *hits, size_t left, struct backward *state, enum sweep_kind kind)
{
	const vector own = swept.earlier & (uint32_t)OWN * EACH_BYTE;
	const vector before = each_byte(swept.limits, 0), after = moved_back(before, state->before);
	const vector reach = spread(own, after, state->reach, true);
	vector lcp = greater(swept.earlier, reach), least = greater(before, state->least),
	       bound = each_byte(swept.limits, 1);

	if (kind == SWEEP_UNIQUE) {
		lcp = greater(swept.earlier, own | lesser(after, moved_back(reach, state->reach))) ^
		    (uint32_t)OWN * EACH_BYTE;
		least = state->least;
		bound = greater(before, after);
	} else if (kind == SWEEP_TEXT) {
		const vector pairs = greater(lcp, lcp >> 16);

		bound = lesser(bound, each_byte(greater(pairs, pairs >> 8), 0));
	}
	state->total += store_hits(hits, left, lcp, least, lesser(bound, state->bound));
	state->before = before;
	state->reach = reach;
}

/* Runs both passes of the sweep `given`, for a constant `kind`.  Returns the number of hits. */
KERNEL uint64_t
sweep_kind(const struct sweep *given, enum sweep_kind kind)
{
	const struct item_format format = *given->format;
	struct sweep sweep = *given;
	const uint64_t wanted = sweep.wanted & UINT16_MAX;
	const size_t last = (sweep.range.count - 1) / ITEMS * ITEMS,
		     left = sweep.range.count - last;
	struct forward forward = {0};
	struct backward backward = {
	    .least = (vector){0} + (trailing_zeros(wanted | 1 << 16) + 1) * EACH_BYTE,
	    .bound = (vector){0} + (bit_width(wanted) + 1) * EACH_BYTE};
	struct swept swept;

	sweep.format = &format;
	for (size_t first = 0; first < last; first += ITEMS) {
		swept = step_forward(&sweep, first, ITEMS, &forward, kind);
		memcpy(sweep.hits + first, &swept.earlier, sizeof(vector));
		memcpy(sweep.hits + first + ITEMS / 2, &swept.limits, sizeof(vector));
	}
	step_backward(step_forward(&sweep, last, left, &forward, kind), sweep.hits + last, left,
	    &backward, kind);
	for (uint64_t *hits = sweep.hits + last; hits > sweep.hits;) {
		hits -= ITEMS;
		memcpy(&swept.earlier, hits, sizeof(vector));
		memcpy(&swept.limits, hits + ITEMS / 2, sizeof(vector));
		step_backward(swept, hits, ITEMS, &backward, kind);
	}
	return backward.total;
}

KERNEL uint64_t
sweep_vectors(const struct sweep *sweep)
{
	if (sweep->kind == SWEEP_TEXT)
		return sweep_kind(sweep, SWEEP_TEXT);
	return sweep->kind == SWEEP_UNIQUE ? sweep_kind(sweep, SWEEP_UNIQUE)
					   : sweep_kind(sweep, SWEEP_ABSENT);
}
