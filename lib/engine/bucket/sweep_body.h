/*
 * The sweeps for two-bit letters in four lanes of 16 bits, for any vector.  A vector's items are
 * swept in doubling steps.  The file that includes this defines KERNEL, ITEMS, the type `vector` of
 * that many unsigned numbers, EARLIER and LATER, and the functions that are called here.
 */

/*
 * What a vector's items are to the sweeps.  Each one's link is with the next; absent items are
 * zero.
 */
struct decoded {
	vector own, room, link;
};

/* `left` is how many items there are from these on. */
KERNEL struct decoded
decode(const struct sweep *sweep, const uint64_t *items, size_t left, enum sweep_kind kind)
{
	const struct item_format *format = sweep->format;
	const vector item = load_items(items, left), room = item >> format->room_shift & 15;
	struct decoded decoded = {keep_items(lane_of(item >> format->left_shift & 7), left),
	    lanes_up_to(room),
	    keep_items(lanes_up_to(shared_letters(item ^ load_items(items + 1, left - 1), room)),
		left - 1)};

	if (kind == SWEEP_TEXT) {
		const vector position = item & low_bits(format->left_shift);

		decoded.own &= (vector)((position - sweep->second_start < sweep->second_size) ==
		    (sweep->of_second ? -1 : 0));
	}
	return decoded;
}

/* Leaves in the hits what each item shares with the earlier ones. */
KERNEL vector
step_forward(
    const struct sweep *sweep, size_t first, size_t left, vector carry, enum sweep_kind kind)
{
	const vector none = {0}, all = ~none;
	const struct decoded items = decode(sweep, sweep->group.items + first, left, kind);
	vector link = items.link, lcp = items.own & link;

	lcp |= EARLIER(lcp, none, 1) & link;
	link &= EARLIER(link, all, 1);
	lcp |= EARLIER(lcp, none, 2) & link;
	link &= EARLIER(link, all, 2);
#if ITEMS > 4
	lcp |= EARLIER(lcp, none, 4) & link;
	link &= EARLIER(link, all, 4);
#endif
	store_items(sweep->hits + first, EARLIER(lcp | (carry & link), carry, 1), left);
	return spread_last(lcp) | (carry & spread_last(link));
}

struct backward {
	vector carry, later_own, total;
	struct decoded items;
};

KERNEL void
step_backward(const struct sweep *sweep, size_t first, size_t left, struct backward *state,
    enum sweep_kind kind)
{
	const vector none = {0}, all = ~none;
	const struct decoded items = state->items;
	vector link = items.link, lcp = LATER(items.own, state->later_own, 1) & link;

	state->items = first ? decode(sweep, sweep->group.items + first - ITEMS, ITEMS + 1, kind)
			     : (struct decoded){none, none, none};
	lcp |= LATER(lcp, none, 1) & link;
	link &= LATER(link, all, 1);
	lcp |= LATER(lcp, none, 2) & link;
	link &= LATER(link, all, 2);
#if ITEMS > 4
	lcp |= LATER(lcp, none, 4) & link;
	link &= LATER(link, all, 4);
#endif
	const vector later = lcp | (state->carry & link),
		     before = EARLIER(items.link, state->items.link, 1);

	state->carry = spread_first(lcp) | (state->carry & spread_first(link));
	state->later_own = items.own;
	lcp = later | load_items(sweep->hits + first, left);
	vector hits = lcp & ~(lcp >> 1) & sweep->wanted, occurring = lcp | items.own;

	occurring |= occurring >> 32 | occurring << 32;
	occurring |= occurring >> 16 | occurring << 48;
	if (kind == SWEEP_UNIQUE)
		hits &= items.own & (before | items.link) >> 1;
	else
		hits &= ~items.own &
		    (items.room & ~before & (kind == SWEEP_TEXT ? occurring : all)) >> 1;
	store_items(sweep->hits + first, hits, left);
	state->total += count_bits(hits);
}

KERNEL uint64_t
sweep_kind(const struct sweep *given, enum sweep_kind kind)
{
	const struct item_format format = *given->format;
	struct sweep sweep = *given;
	const size_t last = (sweep.group.count - 1) / ITEMS * ITEMS,
		     left = sweep.group.count - last;
	vector carry = {0};
	uint64_t total = 0;

	sweep.format = &format;
	for (size_t first = 0; first < last; first += ITEMS)
		carry = step_forward(&sweep, first, ITEMS + 1, carry, kind);
	step_forward(&sweep, last, left, carry, kind);
	struct backward state = {.items = decode(&sweep, sweep.group.items + last, left, kind)};

	step_backward(&sweep, last, left, &state, kind);
	for (size_t first = last; first > 0; first -= ITEMS)
		step_backward(&sweep, first - ITEMS, ITEMS + 1, &state, kind);
	for (unsigned i = 0; i < ITEMS; i++)
		total += state.total[i];
	return total;
}

KERNEL uint64_t
sweep_vectors(const struct sweep *sweep)
{
	if (sweep->kind == SWEEP_TEXT)
		return sweep_kind(sweep, SWEEP_TEXT);
	return sweep->kind == SWEEP_UNIQUE ? sweep_kind(sweep, SWEEP_UNIQUE)
					   : sweep_kind(sweep, SWEEP_ABSENT);
}
