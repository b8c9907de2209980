/*
 * Finds the matching words of a chunk's records, slice by slice on all threads.  A word set gives
 * the places where its words start.  A reference gives those whose word it lacks, and all the other
 * places match.  Threads may share a long record, so they count what they cover in one bitmap.
 */
#include "readfilter/read_matcher.h"

#include <inttypes.h>
#include <stdlib.h>

#include "base/tasks.h"

/* What has been found in one slice, and has not yet been added to its record. */
struct slice_finds {
	struct read_matcher *matcher;
	uint64_t places, covered;
	uint64_t from, to; /* the last run of covered positions, which is not yet in the bitmap */
	uint64_t next;     /* against a reference: the place after the last absent word */
};

/* Marks the slice's last run, and counts the positions of it that no other slice has marked. */
static void
end_run(struct slice_finds *finds)
{
	for (uint64_t at = finds->from; at < finds->to; at += 64 - at % 64) {
		const uint64_t bits = UINT64_MAX >> (64 - min_u64(finds->to - at, 64)) << at % 64;

		finds->covered += count_ones(bits &
		    ~atomic_fetch_or_explicit(
			&finds->matcher->covered[at / 64], bits, memory_order_relaxed));
	}
}

/* Adds the words of `length` letters at `count` neighbouring places from `start`. */
static void
add_words(struct slice_finds *finds, uint64_t start, uint64_t count, uint64_t length)
{
	finds->places += count;
	if (!count || !finds->matcher->covering)
		return;
	if (start > finds->to) {
		end_run(finds);
		finds->from = start;
	}
	finds->to = max_u64(finds->to, start + count - 1 + length);
}

static int
add_listed(void *context, const struct slice *slice, uint64_t position, uint32_t pattern)
{
	struct slice_finds *finds = context;
	const struct read_matcher *matcher = finds->matcher;
	const struct word_set *set = matcher->set;

	(void)slice;
	add_words(finds, position, 1,
	    matcher->covering ? word_set_length(set, set->patterns[pattern].word / 2) : 0);
	return !matcher->covering && finds->places >= matcher->enough;
}

static int
add_near(void *context, const struct slice *slice, uint64_t position,
    const struct near_match *matches, size_t count)
{
	struct slice_finds *finds = context;
	const struct read_matcher *matcher = finds->matcher;
	uint64_t longest = 0;

	(void)slice;
	for (size_t i = 0; i < count; i++)
		longest = max_u64(longest, word_set_length(matcher->set, matches[i].word));
	add_words(finds, position, 1, longest);
	return !matcher->covering && finds->places >= matcher->enough;
}

static int
pass_absent(void *context, const struct slice *slice, const struct find *absent)
{
	struct slice_finds *finds = context;

	(void)slice;
	add_words(finds, finds->next, absent->start - finds->next, absent->length);
	finds->next = absent->start + absent->count;
	return 0;
}

/* What one thread keeps from slice to slice of a piece. */
struct piece_state {
	struct read_matcher *matcher;
	struct sifted sifted;
	size_t record; /* that the last slice with a match was in, or an earlier one */
};

static int
match_slice(void *context, const struct slice *slice)
{
	struct piece_state *state = context;
	struct read_matcher *matcher = state->matcher;
	const struct layout *layout = &slice->text->layout;
	const uint64_t length = matcher->hits.filter.window;
	struct slice_finds finds = {matcher, .next = slice->start};

	if (!matcher->set ? hits_visit_windows(&matcher->hits, slice, pass_absent, &finds)
		: matcher->set->near
		? near_list_search(matcher->set->near, slice, add_near, &finds)
		: word_set_search(matcher->set, slice, &state->sifted, add_listed, &finds))
		return -1;
	if (!matcher->set)
		add_words(&finds, finds.next, slice_starts_end(slice, length) - finds.next, length);
	note_room(&matcher->room, slice);
	if (finds.places == 0)
		return 0;
	while (state->record + 1 < layout->record_count &&
	    layout->records[state->record + 1].start <= slice->start)
		state->record++;
	struct read_matches *matches = matcher->matches + state->record;

	end_run(&finds);
	atomic_fetch_add_explicit(&matches->places, finds.places, memory_order_relaxed);
	atomic_fetch_add_explicit(&matches->covered, finds.covered, memory_order_relaxed);
	return 0;
}

static int
match_piece(void *context, size_t piece, unsigned thread)
{
	struct read_matcher *matcher = context;
	const struct pieces *pieces = &matcher->pieces;
	struct piece_state state = {matcher,
	    .record =
		layout_record_at(&pieces->text->layout, pieces->start + piece * pieces->size)};

	return pieces_visit(pieces, piece, thread, match_slice, &state);
}

/* Finds the hits of `*text` before `end`.  An open alphabet has other codes in each chunk. */
static int
find_hits(struct read_matcher *matcher, const struct text **text, uint64_t end)
{
	struct hits *hits = &matcher->hits;

	if (alphabet_is_open(&(*text)->alphabet)) {
		hits_free(hits);
		*hits = (struct hits){0};
		if (text_copy(&matcher->recoded, *text) || text_close_alphabet(&matcher->recoded))
			return -1;
		*text = &matcher->recoded;
	}
	hits->threads = matcher->threads;
	hits->filter = (struct hit_filter){.window = matcher->reference->plan.max_length,
	    .enough = matcher->covering ? UINT64_MAX : matcher->enough};
	return reference_match(
	    matcher->reference, &(struct batch){*text, .start = 1, .end = end}, hits);
}

int
read_matcher_run(
    struct read_matcher *matcher, const struct chunk *chunk, struct read_matches *matches)
{
	const struct text *text = &chunk->text;
	const size_t count = chunk->records.count;

	if (count == 0)
		return 0;
	const struct record *last = &text->layout.records[count - 1];
	const uint64_t end = last->start + last->length + 1,
		       cells = matcher->covering ? divide_up(end, 64) : 0;

	if ((!matcher->recoded.letters && text_init(&matcher->recoded)) ||
	    RESERVE(matcher->covered, matcher->covered_capacity, cells) ||
	    (matcher->set ? word_set_adapt(matcher->set, &text, &matcher->recoded)
			  : find_hits(matcher, &text, end)))
		return -1;
	for (size_t i = 0; i < cells; i++)
		atomic_init(&matcher->covered[i], 0);
	matcher->matches = memset(matches, 0, count * sizeof(*matches));
	matcher->pieces = pieces_of(text, 1, end,
	    matcher->set ? max_u64(matcher->set->longest, 1) : matcher->hits.filter.window,
	    matcher->threads);
	return tasks_run(matcher->threads, matcher->pieces.count, match_piece, matcher);
}

void
read_matcher_explain(const struct read_matcher *matcher)
{
	const uint64_t room = matcher->room;

	if (matcher->set)
		word_set_explain(matcher->set, room);
	else if (room > 0 && room < matcher->reference->plan.max_length)
		warning("the words are longer than every record, so none can match; give a "
			"--length of %" PRIu64 " or less",
		    room);
}

void
read_matcher_free(struct read_matcher *matcher)
{
	text_free(&matcher->recoded);
	hits_free(&matcher->hits);
	free(matcher->covered);
}
