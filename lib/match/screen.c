/*
 * Settles whole fragments before a scan, where only windows are asked for and hits need not be
 * minimal.  A window within an agreed run (anchors.h) is present.  For any other, a probe matches
 * it from its right end until the index lacks the word.  That word is a hit, and rules out every
 * window that holds it, so the probe goes on to the first window after those.  This needs no LCPs,
 * and two tries settle all the windows of a substitution.  Probes take turns, as cursors do.
 *
 * A window that proves present costs a step for each letter.  So a probe earns steps by the windows
 * that it rules out, and when it has none left its fragment is left to the scan.
 */
#include "base/machine.h"
#include "match/methods.h"

enum { PROBES = 32, PROBED_MAX = 1 << 17, STEPS_A_WINDOW = 3 };

struct probe {
	uint64_t start, end; /* its fragment */
	uint64_t window, at; /* where its window starts, and the part of that which has matched */
	const struct fm_range *first; /* if not NULL, its range is still to be read from here */
	struct fm_range range;
	uint64_t steps_left;
	uint64_t present; /* windows so far */
};

/* The fragments that start from `next` to `end`, and have no probe yet. */
struct fragments {
	const struct screen *screen;
	uint64_t next, end;
};

static void
settle(const struct screen *screen, const struct probe *probe)
{
	for (uint64_t at = probe->start; at < probe->end; at += SPAN - at % SPAN)
		atomic_fetch_or_explicit(&screen->settled[(at - screen->agreement.first) / 64],
		    UINT64_C(1) << at % 64, memory_order_relaxed);
}

/* Returns whether the fragment of `probe` has as many windows in agreed runs as are enough. */
ALWAYS_INLINE bool
agrees_enough(const struct screen *screen, const struct probe *probe)
{
	const struct hit_filter *filter = &screen->hits->filter;
	uint64_t found = 0;

	if (!screen->agreement.cells || filter->enough - 1 >= probe->end - probe->start)
		return false;
	for (uint64_t at = probe->start, run; at < probe->end && found < filter->enough;
	     at = run + 1) {
		run = agreed_run_end(screen->agreement, at, probe->end);
		found += max_u64(run - at + 1, filter->window) - filter->window;
	}
	return found >= filter->enough;
}

/*
 * Moves `probe` to the first window from `start` on that is in no agreed run.  If there is none, or
 * enough are present, it settles the fragment and returns false.
 */
ALWAYS_INLINE bool
try_window(const struct screen *screen, struct probe *probe, uint64_t start)
{
	const struct hits *hits = screen->hits;
	const struct fm_index *index = &hits->reference->index;

	probe->at = start + hits->filter.window;
	if (screen->agreement.cells)
		probe->at =
		    max_u64(probe->at, agreed_run_end(screen->agreement, start, probe->end) + 1);
	if (probe->at > probe->end || (probe->present && probe->present == hits->filter.enough)) {
		settle(screen, probe);
		return false;
	}
	probe->window = probe->at - hits->filter.window;
	probe->at -= index->table_letters;
	probe->first = fm_table_entry(index, hits->batch.text, probe->at);
	__builtin_prefetch(probe->first);
	return true;
}

/* Gives `probe` the next fragment that needs one, or returns false. */
ALWAYS_INLINE bool
start_probe(struct fragments *fragments, struct probe *probe)
{
	const struct screen *screen = fragments->screen;
	const struct hits *hits = screen->hits;

	while (fragments->next < fragments->end &&
	    (probe->start = text_next_letter(hits->batch.text, fragments->next, fragments->end)) <
		fragments->end) {
		probe->end = fragments->next =
		    text_next_break(hits->batch.text, probe->start, hits->end);
		probe->steps_left = hits->filter.window;
		probe->present = 0;
		probe->range = (struct fm_range){0, 0};
		if (agrees_enough(screen, probe))
			settle(screen, probe);
		else if (probe->end - probe->start <= PROBED_MAX &&
		    try_window(screen, probe, probe->start))
			return true;
	}
	return false;
}

/* Takes the first letters of a window, or one more.  Returns whether the probe goes on. */
ALWAYS_INLINE bool
take_turn(const struct screen *screen, const struct fm_index *index, const uint8_t *letters,
    struct probe *probe)
{
	const struct hits *hits = screen->hits;

	if (probe->first) {
		probe->range = *probe->first;
		probe->first = NULL;
	} else {
		const uint64_t at = --probe->at;
		const unsigned letter = letters[at / 4] >> (6 - at % 4 * 2) & 3;

		probe->range = (struct fm_range){fm_prepend(index, probe->range.low, letter, true),
		    fm_prepend(index, probe->range.high, letter, true)};
	}
	if (probe->range.low == probe->range.high) {
		hits->lengths[probe->at - hits->batch.start] =
		    (uint8_t)(probe->window + hits->filter.window - probe->at);
		probe->steps_left += STEPS_A_WINDOW * (probe->at + 1 - probe->window);
		return try_window(screen, probe, probe->at + 1);
	}
	if (--probe->steps_left == 0) {
		memset(hits->lengths + (probe->start - hits->batch.start), 0,
		    probe->end - probe->start);
		return false;
	}
	if (probe->at == probe->window) {
		probe->present++;
		return try_window(screen, probe, probe->at + 1);
	}
	__builtin_prefetch(fm_block(index, probe->range.low, true));
	__builtin_prefetch(fm_block(index, probe->range.high, true));
	return true;
}

ALWAYS_INLINE int
run_probes_body(struct fragments *fragments)
{
	const struct screen *screen = fragments->screen;
	const struct fm_index index = screen->hits->reference->index;
	const uint8_t *letters = screen->hits->batch.text->letters;
	struct probe probes[PROBES], *end = probes;

	while (end < probes + PROBES && start_probe(fragments, end))
		end++;
	while (end > probes)
		for (struct probe *probe = probes; probe < end; probe++)
			if (!take_turn(screen, &index, letters, probe) &&
			    !start_probe(fragments, probe))
				*probe = *--end;
	return 0;
}

WITH_AVX2_CLONE(int, run_probes, run_probes_body, (struct fragments * fragments), (fragments))

bool
screen_suits(const struct hits *hits)
{
	const struct fm_index *index = &hits->reference->index;

	return hits->same_codes && index->table && hits->filter.window >= index->table_letters &&
	    hits->filter.window < LONG_HIT;
}

void
screen_fragments(const struct screen *screen, uint64_t start, uint64_t end)
{
	run_probes(&(struct fragments){
	    screen, text_next_break(screen->hits->batch.text, start - 1, end), end});
}
