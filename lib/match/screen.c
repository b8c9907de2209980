/*
 * Settles whole fragments before a scan, for a filter that only asks how many windows the reference
 * has.  A read of the reference is settled by its agreed runs (anchors.h).  A foreign read is
 * settled by probes: a probe matches a window from its right end until the index lacks the word,
 * which rules out every window that holds that word, and then tries the first window after those.
 * That needs no LCPs, and fewer steps than the read has letters.  Probes take turns, as cursors do.
 * What neither way settles, within a linear number of steps, is left to the scan.
 */
#include "base/machine.h"
#include "match/methods.h"

enum { PROBES = 32, PROBED_MAX = 1 << 17, STEPS_A_LETTER = 3 };

struct probe {
	uint64_t start, end; /* its fragment */
	uint64_t window, at; /* where its window starts, and the part of that which has matched */
	struct fm_range range;
	uint64_t steps_left;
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

/* Settles a fragment that has no window of the reference, by a mock hit in each window. */
static void
settle_as_foreign(const struct screen *screen, const struct probe *probe)
{
	const struct hits *hits = screen->hits;

	for (uint64_t end = probe->start + hits->filter.window; end <= probe->end;
	     end += hits->filter.window)
		hits->lengths[end - 1 - hits->batch.start] = 1;
	settle(screen, probe);
}

/* Returns how many windows of the probe's fragment lie in agreed runs, up to `most`. */
ALWAYS_INLINE uint64_t
agreed_windows(const struct screen *screen, const struct probe *probe, uint64_t most)
{
	const uint64_t length = screen->hits->filter.window;
	uint64_t found = 0;

	for (uint64_t at = probe->start;
	     screen->agreement.cells && found < most && at + length <= probe->end;) {
		const uint64_t run = agreed_run_start(screen->agreement, at + length, at);

		found += run == at;
		at = max_u64(run, at + 1);
	}
	return found;
}

/* Moves a probe to the window at `start`.  Returns false if its fragment has none left. */
ALWAYS_INLINE bool
try_window(const struct screen *screen, struct probe *probe, uint64_t start)
{
	probe->window = start;
	probe->at = start + screen->hits->filter.window;
	probe->range = (struct fm_range){0, screen->hits->reference->index.rows};
	if (probe->at > probe->end)
		settle_as_foreign(screen, probe);
	return probe->at <= probe->end;
}

/* Gives `probe` the next fragment in which no window agrees, or returns false. */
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
		const uint64_t size = probe->end - probe->start, enough = hits->filter.enough,
			       agreed = agreed_windows(screen, probe, enough <= size ? enough : 1);

		probe->steps_left = STEPS_A_LETTER * size;
		if (agreed == enough)
			settle(screen, probe);
		else if (agreed == 0 && size <= PROBED_MAX &&
		    try_window(screen, probe, probe->start))
			return true;
	}
	return false;
}

/* Takes one more letter.  Returns whether the probe goes on. */
ALWAYS_INLINE bool
take_turn(const struct screen *screen, const struct fm_index *index, const uint8_t *letters,
    struct probe *probe)
{
	const uint64_t at = --probe->at;
	const unsigned letter = letters[at / 4] >> (6 - at % 4 * 2) & 3;

	probe->range = (struct fm_range){fm_prepend(index, probe->range.low, letter, true),
	    fm_prepend(index, probe->range.high, letter, true)};
	if (--probe->steps_left == 0)
		return false;
	if (probe->range.low == probe->range.high)
		return try_window(screen, probe, at + 1);
	__builtin_prefetch(fm_block(index, probe->range.low, true));
	__builtin_prefetch(fm_block(index, probe->range.high, true));
	if (at == probe->window && screen->hits->filter.enough == 1)
		settle(screen, probe);
	return at > probe->window;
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

void
screen_fragments(const struct screen *screen, uint64_t start, uint64_t end)
{
	run_probes(&(struct fragments){
	    screen, text_next_break(screen->hits->batch.text, start - 1, end), end});
}
