/*
 * Builds the table of anchors, and compares targets with the text where their anchors point.  An
 * anchor is a word of ANCHOR bases with GC or TA in its middle, whose hash is even.  Its reverse
 * complement is then an anchor too, and the two share a slot.
 */
#include "match/anchors.h"

#include "base/machine.h"
#include "base/tasks.h"

enum {
	ANCHOR = TEXT_WINDOW_BITS / 2,
	BEFORE_MIDDLE = ANCHOR / 2 - 1,
	BASES_A_SLOT = 16,
	TASK_SIZE = 1 << 20,
	LANES = 32,
	MISMATCHES_MAX = 2, /* in the bases of one cell, or the read lies elsewhere */
	REPEATS_PASSED = 3, /* in the hope of an anchor that has only one place */
	STRIDE_MAX = 256
};

/* A slot has a position of the canonical word, on either strand; a flag; and part of the hash. */
#define REPEATED (UINT64_C(1) << TEXT_POSITION_BITS)
#define CHECK_SHIFT (TEXT_POSITION_BITS + 1)
#define LOW_OF_PAIRS (UINT64_MAX / 3)

struct anchor {
	uint64_t start, check;
	_Atomic uint64_t *slot;
	bool reversed;
};

uint64_t
anchors_memory(uint64_t size)
{
	return (size / BASES_A_SLOT + 1) * sizeof(uint64_t);
}

/* Finds the first anchor that starts at `from` or later, and ends by `end`. */
ALWAYS_INLINE bool
next_anchor(const struct anchors *anchors, const struct text *text, uint64_t from, uint64_t end,
    struct anchor *anchor)
{
	while (from + ANCHOR <= end) {
		const uint64_t first = packed_window(text->letters, 2 * (from + BEFORE_MIDDLE));
		const uint64_t paired = first ^ first << 2;
		const uint64_t middles =
		    first & paired & paired << 1 & ~LOW_OF_PAIRS & high_bits(2 * (ANCHOR - 1));

		from += middles ? leading_zeros(middles) / 2 : ANCHOR - 1;
		if (!middles || from + ANCHOR > end)
			continue;
		const uint64_t word =
		    packed_window(text->letters, 2 * from) & high_bits(2 * ANCHOR);
		const uint64_t reverse = reverse_complement(word) << (64 - 2 * ANCHOR);
		const uint64_t hash = mix_bits(min_u64(word, reverse));

		if (hash % 2 == 0) {
			*anchor = (struct anchor){from, hash >> 1 << CHECK_SHIFT,
			    anchors->slots + (uint64_t)((uint128)hash * anchors->slot_count >> 64),
			    reverse < word};
			__builtin_prefetch(anchor->slot);
			return true;
		}
		from++;
	}
	return false;
}

ALWAYS_INLINE uint64_t
other_strand(const struct text *text, uint64_t start)
{
	return 2 * text->layout.size - start - ANCHOR;
}

/* The first word keeps the slot.  If two threads race for it, either hint will do. */
ALWAYS_INLINE void
enter_anchor(const struct anchors *anchors, const struct anchor *anchor)
{
	const uint64_t old = atomic_load_explicit(anchor->slot, memory_order_relaxed);
	const uint64_t own = anchor->check |
	    (anchor->reversed ? other_strand(anchors->text, anchor->start) : anchor->start);

	atomic_store_explicit(anchor->slot,
	    old ? old | ((old ^ own) >> CHECK_SHIFT ? 0 : REPEATED) : own, memory_order_relaxed);
}

ALWAYS_INLINE int
enter_task_body(const struct anchors *anchors, size_t task, unsigned thread)
{
	uint64_t from = (uint64_t)task * TASK_SIZE;
	const uint64_t end = min_u64(from + TASK_SIZE + ANCHOR - 1, anchors->text->layout.size);
	struct anchor waiting[LANES];
	uint64_t found = 0;

	(void)thread;
	while (next_anchor(anchors, anchors->text, from, end, &waiting[found % LANES])) {
		from = waiting[found++ % LANES].start + 1;
		if (found >= LANES)
			enter_anchor(anchors, &waiting[found % LANES]);
	}
	for (uint64_t i = found - min_u64(found, LANES - 1); i < found; i++)
		enter_anchor(anchors, &waiting[i % LANES]);
	return 0;
}

WITH_AVX2_CLONE(int, enter_task, enter_task_body, (void *anchors, size_t task, unsigned thread),
    (anchors, task, thread))

int
anchors_build(struct anchors *anchors, const struct text *text, unsigned threads)
{
	*anchors = (struct anchors){
	    text, .slot_count = anchors_memory(text->layout.size) / sizeof(uint64_t)};
	if (pages_reserve(&anchors->slot_pages, anchors->slot_count, sizeof(uint64_t), PAGES_DENSE))
		return -1;
	anchors->slots = anchors->slot_pages.data;
	return tasks_run(threads, divide_up(text->layout.size, TASK_SIZE), enter_task, anchors);
}

/*
 * A lane works through one fragment.  Lanes take turns, so one runs while others wait for memory.
 */
struct lane {
	uint64_t from, end; /* what may still agree; the letter before does not */
	struct anchor anchor;
	uint64_t position; /* the anchor's in the text, or 0 while it has not been looked up */
	unsigned repeats;  /* repeated anchors that it has passed over; */
	uint64_t passed_start, passed_position; /* and the last of those, to fall back on */
};

struct comparison {
	const struct anchors *anchors;
	const struct text *target;
	struct agreement agreement;
	uint64_t next, end;
};

/* A mask of the positions before `end`, in the cell that starts at `at`. */
ALWAYS_INLINE uint64_t
pairs_before(uint64_t at, uint64_t end)
{
	return end >= at + CELL_BASES ? UINT64_MAX
				      : high_bits(2 * (unsigned)(end - min_u64(at, end)));
}

/*
 * Notes what agrees in the cell that starts at `at`, and returns true.  If too much differs, it
 * notes only as far as the first difference in its direction, where the lane then resumes.
 */
ALWAYS_INLINE bool
compare_cell(const struct comparison *comparison, struct lane *lane, uint64_t at, bool rightward)
{
	const struct text *text = comparison->anchors->text;
	const uint64_t position = lane->position + at - lane->anchor.start;
	const uint64_t inside = pairs_before(at, lane->end) & ~pairs_before(at, lane->from);
	uint64_t differ = UINT64_MAX;

	if (position < text_span(text) && text_room(text, position) >= CELL_BASES)
		differ = load_be64(comparison->target->letters + at / 4) ^
		    ((text_window(text, position) & high_bits(32)) |
			text_window(text, position + 16) >> 32);
	differ = 3 * ((differ | differ >> 1) & inside & LOW_OF_PAIRS);
	const bool close = count_ones(differ) <= 2 * MISMATCHES_MAX;
	const uint64_t agree = close ? ~differ
	    : rightward              ? high_bits(leading_zeros(differ))
				     : low_bits(trailing_zeros(differ));

	comparison->agreement.cells[(at - comparison->agreement.first) / CELL_BASES] |=
	    agree & inside;
	if (!close && rightward)
		lane->from = at + leading_zeros(differ) / 2 + 1;
	return close;
}

/* Compares outwards from the lane's anchor.  Returns whether any of the lane is left. */
ALWAYS_INLINE bool
follow_anchor(const struct comparison *comparison, struct lane *lane)
{
	const uint64_t middle = (lane->anchor.start + ANCHOR) / CELL_BASES * CELL_BASES;

	for (uint64_t at = middle;
	     at > lane->from && compare_cell(comparison, lane, at - CELL_BASES, false);)
		at -= CELL_BASES;
	for (uint64_t at = middle; at < lane->end; at += CELL_BASES)
		if (!compare_cell(comparison, lane, at, true))
			return true;
	return false;
}

ALWAYS_INLINE bool
seek_anchor(const struct comparison *comparison, struct lane *lane, uint64_t from)
{
	lane->position = 0;
	return next_anchor(comparison->anchors, comparison->target, from, lane->end, &lane->anchor);
}

ALWAYS_INLINE bool
start_lane(struct comparison *comparison, struct lane *lane)
{
	for (uint64_t start; (start = text_next_letter(comparison->target, comparison->next,
				  comparison->end)) < comparison->end;) {
		comparison->next = text_next_break(comparison->target, start, comparison->end);
		*lane = (struct lane){start, .end = comparison->next};
		if (seek_anchor(comparison, lane, start))
			return true;
	}
	return false;
}

/* Returns whether the lane goes on.  Where nothing is found, it looks less and less often. */
ALWAYS_INLINE bool
take_turn(const struct comparison *comparison, struct lane *lane)
{
	const struct text *text = comparison->anchors->text;
	const struct anchor anchor = lane->anchor;

	if (lane->position) {
		lane->repeats = 0;
		return follow_anchor(comparison, lane) && seek_anchor(comparison, lane, lane->from);
	}
	const uint64_t slot = atomic_load_explicit(anchor.slot, memory_order_relaxed);
	const uint64_t canonical = slot & (REPEATED - 1);
	uint64_t position = anchor.reversed ? other_strand(text, canonical) : canonical;
	const bool known = slot && !((slot ^ anchor.check) >> CHECK_SHIFT) && position;

	if (!known || (slot & REPEATED && lane->repeats++ < REPEATS_PASSED)) {
		lane->passed_start = known ? anchor.start : lane->passed_start;
		lane->passed_position = known ? position : lane->passed_position;
		if (seek_anchor(comparison, lane,
			anchor.start + 1 + min_u64((anchor.start - lane->from) / 8, STRIDE_MAX)))
			return true;
		if (!lane->repeats)
			return false;
		lane->anchor.start = lane->passed_start;
		position = lane->passed_position;
	}
	lane->position = position;
	__builtin_prefetch(text->letters + text_forward(text, position) / 4 - 24);
	__builtin_prefetch(text->letters + text_forward(text, position) / 4 + 24);
	return true;
}

ALWAYS_INLINE int
run_lanes_body(struct comparison *comparison)
{
	struct lane lanes[LANES], *end = lanes;

	while (end < lanes + LANES && start_lane(comparison, end))
		end++;
	while (end > lanes)
		for (struct lane *lane = lanes; lane < end; lane++)
			if (!take_turn(comparison, lane) && !start_lane(comparison, lane))
				*lane = *--end;
	return 0;
}

WITH_AVX2_CLONE(int, run_lanes, run_lanes_body, (struct comparison * comparison), (comparison))

/* The first position is left out, so that no run joins one of the range before. */
void
anchors_compare(const struct anchors *anchors, const struct text *target, uint64_t start,
    uint64_t end, struct agreement agreement)
{
	run_lanes(&(struct comparison){anchors, target, agreement, start + 1, end});
}
