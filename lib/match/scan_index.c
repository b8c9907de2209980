/*
 * Finds hits in an FM-index, by matching statistics.  A cursor reads a target from right to left,
 * and keeps the longest word from its place on that the reference has.  When the next letter a
 * cannot go in front, the word is shortened until it can, to some u that the target follows with b.
 * Then au and ub occur and aub does not: a hit.  Each shortening drops a letter that a step has
 * added, so the time is linear.
 *
 * Every step waits for memory, so many cursors take turns, each fetching what its next turn needs.
 * For that a long fragment is cut into spans.  A span's cursor starts at the right end with the
 * empty word, and so misses the hits that cross that end.  Those are found by a guest: a cursor
 * from the right that reads on until its word lies within the span, from where both would agree.  A
 * cursor whose word still reaches its own right end on arriving at its left may have too short a
 * word; it stops, and the guest goes on in its place.  So no letter is read more than twice.
 *
 * No hit lies within an agreed run (anchors.h), so a cursor whose word is in one skips to the run's
 * start.  There it has lost its range, and makes a trial: it matches only the first letters of its
 * word.  If even they cannot take the next letter, the rest does not matter.  Otherwise it tries
 * again with four times as many.
 */
#include <stdlib.h>

#include "base/machine.h"
#include "base/tasks.h"
#include "match/methods.h"

enum { CURSORS = 32, TASK_SIZE_MIN = 1 << 16, TASKS_A_THREAD = 16 };

/* A cursor skips only if its word is short enough to check, and if the trial will be shorter. */
enum { SKIPPING_WORD_MAX = 256, SKIP_MIN = 32, TRIAL_MARGIN = 5 };

/* A cursor is stuck when the next letter cannot go in front of its word. */
enum cursor_state { MATCHING, STUCK, SHORTENED };

struct cursor {
	uint64_t at, end; /* its word */
	struct fm_range range;
	uint64_t stop;       /* the left end of its span, or of its fragment */
	uint64_t span_end;   /* the right end of the span that it is in */
	uint64_t pause;      /* its stop; or, in a trial, one before the run's start */
	uint64_t whole_end;  /* in a trial, the end of its whole word; else 0 */
	uint64_t skipped_to; /* so that a forged index cannot make it skip in circles */
	struct {
		uint64_t start, length, name;
	} last_long; /* its last hit, if that was long; else the length is 0 */
	enum cursor_state state;
	bool guest;
};

struct scan {
	struct hits *hits;
	uint64_t task_size;
	uint64_t trial_length;      /* of a first trial */
	struct agreement agreement; /* has no cells without anchors */
	_Atomic uint64_t *settled;  /* as in struct screen; NULL if nothing is screened */
};

/* The spans of one task that have no cursor yet. */
struct spans {
	const struct scan *scan;
	uint64_t next, end;
	unsigned thread;
};

/*
 * Moves a cursor that is at its stop into the span on its left, as a guest, or returns false.  If
 * no hit is longer than a span, any cursor may cross, and goes no further than one hit can reach.
 */
static bool
enter_next_span(const struct hits *hits, struct cursor *cursor)
{
	const struct text *text = hits->batch.text;
	const uint64_t longest = hits->reference->longest_word, at = cursor->at;
	const bool bounded = longest <= SPAN;

	if (at % SPAN || at == hits->batch.start || text_is_break(text, at - 1))
		return false;
	if (cursor->guest ? bounded
			  : !bounded && cursor->end == cursor->span_end &&
		    cursor->end < hits->end && !text_is_break(text, cursor->end))
		return false;
	cursor->guest = true;
	cursor->span_end = at;
	cursor->stop = at - min_u64(bounded ? longest : SPAN, at - hits->batch.start);
	for (uint64_t gap; (gap = text_next_break(text, cursor->stop, at)) < at;)
		cursor->stop = text_next_letter(text, gap, at);
	cursor->pause = cursor->stop;
	return true;
}

static void
start_trial(const struct hits *hits, struct cursor *cursor, uint64_t start, uint64_t length)
{
	cursor->at = cursor->end = min_u64(start + length, cursor->whole_end);
	cursor->range = (struct fm_range){0, hits->reference->index.rows};
	cursor->pause = start - 1;
	if (cursor->end == cursor->whole_end) {
		cursor->whole_end = 0;
		cursor->pause = cursor->stop;
	}
}

/*
 * Skips the agreed run that the cursor's word is in, if any.  Returns whether the cursor goes on.
 */
ALWAYS_INLINE bool
skip_agreed(const struct scan *scan, struct cursor *cursor)
{
	const struct hits *hits = scan->hits;
	const uint64_t longest = hits->reference->longest_word;

	if (!scan->agreement.cells || cursor->end - cursor->at > SKIPPING_WORD_MAX)
		return true;
	uint64_t start = agreed_run_start(scan->agreement, cursor->end, cursor->stop);

	if (start >= cursor->skipped_to || (start > cursor->stop && start + SKIP_MIN > cursor->at))
		return true;
	for (; start == cursor->stop;
	     start = agreed_run_start(scan->agreement, start, cursor->stop)) {
		cursor->at = start;
		if (!enter_next_span(hits, cursor))
			return false;
	}
	cursor->skipped_to = start;
	cursor->whole_end = longest <= SPAN ? min_u64(cursor->end, start + longest) : cursor->end;
	start_trial(hits, cursor, start, scan->trial_length);
	return true;
}

ALWAYS_INLINE bool
is_settled(const struct scan *scan, uint64_t span)
{
	return scan->settled &&
	    atomic_load_explicit(
		&scan->settled[(span - scan->agreement.first) / 64], memory_order_relaxed) >>
		span % 64 &
	    1;
}

ALWAYS_INLINE bool
start_cursor(struct spans *spans, struct cursor *cursor)
{
	const struct hits *hits = spans->scan->hits;

	for (uint64_t start;
	     (start = text_next_letter(hits->batch.text, spans->next, spans->end)) < spans->end;) {
		const uint64_t end = text_next_break(
		    hits->batch.text, start, min_u64(start / SPAN * SPAN + SPAN, spans->end));

		*cursor = (struct cursor){end, end, {0, hits->reference->index.rows}, start, end,
		    .pause = start, .skipped_to = end};
		spans->next = end;
		if (!is_settled(spans->scan, start) && skip_agreed(spans->scan, cursor))
			return true;
	}
	return false;
}

/* Starts a longer trial, or the next span, for a paused cursor.  Returns whether it goes on. */
static bool
resume(const struct hits *hits, struct cursor *cursor)
{
	if (!cursor->whole_end)
		return enter_next_span(hits, cursor);
	start_trial(hits, cursor, cursor->at + 1, 4 * (cursor->end - cursor->at));
	return true;
}

/*
 * A tandem repeat has the same long hit at every period.  Once two neighbouring hits are one word,
 * the cursor moves on by that period for as long as the text repeats, and needs no index.
 */
static int
add_long_hits(const struct spans *spans, struct cursor *cursor, uint64_t length)
{
	const struct hits *hits = spans->scan->hits;
	const struct text *text = hits->batch.text;
	const uint64_t name = cursor->range.low << WIDE_BITS | text_code(text, cursor->end),
		       period = cursor->last_long.start - cursor->at;
	bool repeats = cursor->last_long.length == length && cursor->last_long.name == name &&
	    cursor->last_long.start > cursor->at;

	for (;; cursor->at -= period, cursor->end -= period) {
		if (hits_add(hits, spans->thread, cursor->at, length, name))
			return -1;
		repeats &= cursor->at - cursor->stop >= period &&
		    (!cursor->guest || cursor->end - period >= cursor->span_end);
		for (uint64_t i = 0; repeats && i < period; i++)
			repeats = text_code(text, cursor->at - period + i) ==
			    text_code(text, cursor->at + i);
		if (!repeats)
			break;
	}
	cursor->last_long.start = cursor->at;
	cursor->last_long.length = length;
	cursor->last_long.name = name;
	return 0;
}

/* The cursor has just taken the letter a, so its word is au.  Returns 1, 0 if it is done, or -1. */
ALWAYS_INLINE int
add_hit(const struct spans *spans, struct cursor *cursor)
{
	const uint64_t length = cursor->end + 1 - cursor->at;

	if (cursor->guest && cursor->end < cursor->span_end)
		return 0;
	if (length >= LONG_HIT)
		return add_long_hits(spans, cursor, length) ? -1 : 1;
	cursor->last_long.length = 0;
	return hits_add(spans->scan->hits, spans->thread, cursor->at, length, 0) ? -1 : 1;
}

ALWAYS_INLINE void
fetch_range(const struct fm_index *index, struct fm_range range, int letter, bool two_bits)
{
	for (int side = 0; side < 2; side++) {
		const uint64_t row = side ? range.high : range.low;
		const uint64_t *block = fm_block(index, row, two_bits);

		__builtin_prefetch(block);
		__builtin_prefetch(index->superblocks +
		    (row >> FM_SUPERBLOCK_BITS) * (two_bits ? 4 : index->letters) +
		    (two_bits ? 0 : letter));
		if (!two_bits)
			__builtin_prefetch((const uint8_t *)(block + index->bits + 1) + 2 * letter);
	}
}

/* The reference's code for the letter before a position, or -1. */
ALWAYS_INLINE int
letter_before(const struct scan *scan, const uint8_t *letters, uint64_t at, bool two_bits)
{
	if (two_bits)
		return letters[(at - 1) / 4] >> (6 - (at - 1) % 4 * 2) & 3;
	return scan->hits->codes[text_code(scan->hits->batch.text, at - 1)];
}

/* Takes one letter, or shortens the word once.  Returns 1, 0 if the cursor is done, or -1. */
ALWAYS_INLINE int
take_turn(const struct spans *spans, const struct fm_index *index, const uint8_t *letters,
    struct cursor *cursor, bool two_bits)
{
	const int letter = letter_before(spans->scan, letters, cursor->at, two_bits);
	struct fm_range range = {0, 0};

	if (__builtin_expect(cursor->state == STUCK, 0)) {
		cursor->end = cursor->at +
		    fm_shorten(&spans->scan->hits->reference->index, &cursor->range,
			cursor->end - cursor->at);
		cursor->state = SHORTENED;
		fetch_range(index, cursor->range, letter, two_bits);
		return 1;
	}
	if (letter >= 0)
		range = (struct fm_range){
		    fm_prepend(index, cursor->range.low, (unsigned)letter, two_bits),
		    fm_prepend(index, cursor->range.high, (unsigned)letter, two_bits)};
	if (__builtin_expect(range.low == range.high, 0)) {
		if (cursor->end > cursor->at && letter >= 0) {
			__builtin_prefetch(index->lcp + cursor->range.low);
			__builtin_prefetch(index->lcp + cursor->range.high);
			cursor->state = STUCK;
			return 1;
		}
		/* The letter alone is absent. */
		range = (struct fm_range){0, index->rows};
		cursor->end = cursor->at - 1;
		cursor->state = SHORTENED;
	}
	cursor->range = range;
	cursor->at--;
	fetch_range(index, range,
	    two_bits ? 0 : letter_before(spans->scan, letters, cursor->at, false), two_bits);
	if (__builtin_expect(cursor->state == SHORTENED, 0)) {
		int more = add_hit(spans, cursor);

		cursor->state = MATCHING;
		cursor->whole_end = 0;
		cursor->pause = cursor->stop;
		return more <= 0 ? more
				 : skip_agreed(spans->scan, cursor) &&
			(cursor->at > cursor->stop || resume(spans->scan->hits, cursor));
	}
	return cursor->at > cursor->pause || resume(spans->scan->hits, cursor);
}

ALWAYS_INLINE int
run_cursors(struct spans *spans, bool two_bits)
{
	const struct fm_index index = spans->scan->hits->reference->index;
	const uint8_t *letters = spans->scan->hits->batch.text->letters;
	struct cursor cursors[CURSORS], *end = cursors;

	while (end < cursors + CURSORS && start_cursor(spans, end))
		end++;
	while (end > cursors)
		for (struct cursor *cursor = cursors; cursor < end; cursor++) {
			int more = take_turn(spans, &index, letters, cursor, two_bits);

			if (more < 0)
				return -1;
			if (!more && !start_cursor(spans, cursor))
				*cursor = *--end;
		}
	return 0;
}

static struct spans
spans_of_task(const struct scan *scan, size_t task, unsigned thread)
{
	const struct hits *hits = scan->hits;
	const uint64_t start = hits->batch.start / SPAN * SPAN + task * scan->task_size;

	return (struct spans){scan, max_u64(start, hits->batch.start),
	    min_u64(start + scan->task_size, hits->end), thread};
}

static int
compare_task(void *context, size_t task, unsigned thread)
{
	const struct spans spans = spans_of_task(context, task, thread);
	const struct hits *hits = spans.scan->hits;

	anchors_compare(&hits->reference->anchors, hits->batch.text, spans.next, spans.end,
	    spans.scan->agreement);
	return 0;
}

static int
screen_task(void *context, size_t task, unsigned thread)
{
	const struct scan *scan = context;
	const struct spans spans = spans_of_task(scan, task, thread);

	screen_fragments(
	    &(struct screen){scan->hits, scan->agreement, scan->settled}, spans.next, spans.end);
	return 0;
}

ALWAYS_INLINE int
scan_task_body(const struct scan *scan, size_t task, unsigned thread)
{
	struct spans spans = spans_of_task(scan, task, thread);

	return scan->hits->same_codes && scan->hits->reference->index.bits == 2
	    ? run_cursors(&spans, true)
	    : run_cursors(&spans, false);
}

WITH_AVX2_CLONE(int, scan_task, scan_task_body, (void *scan, size_t task, unsigned thread),
    (scan, task, thread))

int
scan_with_index(struct hits *hits)
{
	const uint64_t first = hits->batch.start / SPAN * SPAN, size = hits->end - first;
	struct scan scan = {hits,
	    divide_up(max_u64(size / hits->threads / TASKS_A_THREAD, TASK_SIZE_MIN), SPAN) * SPAN,
	    bit_width(hits->reference->index.rows) / 2 + TRIAL_MARGIN, .agreement.first = first};
	const size_t tasks = divide_up(size, scan.task_size);
	const bool failed = (hits->reference->anchors.slots &&
				(!(scan.agreement.cells = memory_zeroed(
				       divide_up(size, CELL_BASES), sizeof(uint64_t))) ||
				    tasks_run(hits->threads, tasks, compare_task, &scan))) ||
	    (screen_suits(hits) &&
		(!(scan.settled = memory_zeroed(divide_up(size, 64), sizeof(*scan.settled))) ||
		    tasks_run(hits->threads, tasks, screen_task, &scan))) ||
	    tasks_run(hits->threads, tasks, scan_task, &scan);

	free(scan.settled);
	free(scan.agreement.cells);
	return failed ? -1 : 0;
}
