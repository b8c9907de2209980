/*
 * Each find becomes a note, with the name and the letters that its report needs.  A note is taken
 * at once or, if the counts decide which words are wanted, read back from a temporary file.
 */
#include "specific/places.h"

#include <stdlib.h>

#include "algo/number_sort.h"
#include "io/temp_file.h"
#include "seq/name_clash.h"
#include "seqio/fasta_writer.h"

/* The letters of a long region go to a temporary file in pieces of this many. */
enum { PIECE = FASTA_WIDTH << 10 };

/*
 * A find, with positions that run on through all batches.  It is followed by the record's name, if
 * it does not touch the find before it, and by those of its letters that are new.
 */
struct place_note {
	uint64_t start, length, count, first;
	uint64_t coordinate;
	uint64_t name_size, codes_size;
};

struct places {
	const struct specific_plan *plan;
	bool deferred;
	unsigned bits; /* of a letter */
	struct emitter *emitter;
	const struct hits *hits;
	struct temp_file notes;
	uint64_t noted_end;
	struct name_clash clash;

	/* The record at hand, and its letters from position `window_start` on. */
	struct buffer name, window, reversed;
	uint64_t window_start, to_coordinate;
	uint64_t region_start, region_end; /* both 0 if there is none */
	struct temp_file pieces;
	uint64_t put_aside; /* the region's first letters, which are in `pieces` */

	struct tuple_sorter *wanted;
	uint64_t next_wanted;
	uint64_t *long_words; /* the first starts of the wanted long words, ascending */
	size_t long_count, long_capacity;
};

struct places *
places_new(struct report *report, const struct specific_plan *plan, bool deferred)
{
	struct places *places = memory_alloc(1, sizeof(*places));

	if (places)
		*places = (struct places){plan, deferred, plan->targets->text.bits,
		    report_emitter(report), .notes.directory = plan->directory,
		    .pieces.directory = plan->directory};
	return places;
}

void
places_free(struct places *places)
{
	if (!places)
		return;
	temp_clear(&places->notes);
	temp_clear(&places->pieces);
	name_clash_free(&places->clash);
	buffer_free(&places->name);
	buffer_free(&places->window);
	buffer_free(&places->reversed);
	free(places->long_words);
	free(places);
}

static struct place
place_of(const struct places *places, uint64_t start, uint64_t end)
{
	return (struct place){(const char *)places->name.data, start + places->to_coordinate,
	    end + places->to_coordinate, false};
}

/* Returns the letters from `start` on, or NULL if the report needs none. */
static const uint8_t *
codes_at(const struct places *places, uint64_t start)
{
	return places->emitter->query->needs.letters
	    ? places->window.data + codes_size(places->bits, start - places->window_start)
	    : NULL;
}

static int
emit_region(struct places *places)
{
	const struct place whole = place_of(places, places->region_start, places->region_end),
			   *place = &whole;
	const uint64_t rest = places->region_start + places->put_aside;
	const size_t size = codes_size(places->bits, PIECE);
	struct temp_cursor cursor = {
	    &places->pieces, .end = temp_size(&places->pieces), .chunk = TEMP_BUFFER};
	bool failed = false;

	for (; !failed && !temp_cursor_ended(&cursor); cursor.used += size, place = NULL) {
		const struct found_word piece = {
		    PIECE, temp_cursor_peek(&cursor, size), .place = place};

		failed = !piece.codes || emit_unfiltered(places->emitter, &piece);
	}
	temp_cursor_free(&cursor);
	return failed ? -1
		      : emit_unfiltered(places->emitter,
			    &(struct found_word){
				places->region_end - rest, codes_at(places, rest), .place = place});
}

static int
end_region(struct places *places)
{
	const bool wanted = places->region_end &&
	    places->region_end - places->region_start >= places->plan->min_region;
	const int result = wanted ? emit_region(places) : 0;

	if (places->put_aside)
		temp_clear(&places->pieces);
	places->region_start = places->region_end = places->put_aside = 0;
	return result;
}

/* Words of one length join if their starts are neighbours; minimal ones, if they overlap. */
static int
extend_region(struct places *places, uint64_t start, uint64_t end)
{
	const bool joins =
	    places->plan->length ? end == places->region_end + 1 : start < places->region_end;

	if (!places->region_end || !joins) {
		if (end_region(places))
			return -1;
		places->region_start = start;
	}
	places->region_end = end;
	return 0;
}

static int
emit_on_strands(struct places *places, uint64_t start, uint64_t end)
{
	struct place place = place_of(places, start, end);
	struct found_word word = {end - start, codes_at(places, start), .place = &place};

	if (emit_word(places->emitter, &word))
		return -1;
	if (!places->plan->targets->text.both_strands)
		return 0;
	if (buffer_reserve(&places->reversed, word.length))
		return -1;
	for (uint64_t i = 0; word.codes && i < word.length; i++)
		places->reversed.data[i] = 3 - word.codes[word.length - 1 - i];
	word.codes = places->reversed.data;
	place.reverse = true;
	return emit_word(places->emitter, &word);
}

static int
next_wanted(struct places *places)
{
	const uint64_t *tuple;
	int more = tuple_sorter_next(places->wanted, &tuple);

	places->next_wanted = more > 0 ? *tuple : UINT64_MAX;
	return more < 0 ? -1 : 0;
}

static int
compare_starts(const void *a, const void *b)
{
	return compare_tuples(a, b, 1);
}

/* Whether the word at `start` is wanted: 1, 0 or -1.  Starts must come in ascending order. */
static int
is_wanted(struct places *places, const struct place_note *note, uint64_t start)
{
	if (!places->wanted)
		return 1;
	if (note->first < note->start)
		return places->long_count &&
		    bsearch(&note->first, places->long_words, places->long_count, sizeof(uint64_t),
			compare_starts);
	if (places->next_wanted != start)
		return 0;
	if (!places->plan->length && note->length >= LONG_HIT) {
		if (RESERVE(places->long_words, places->long_capacity, places->long_count + 1))
			return -1;
		places->long_words[places->long_count++] = start;
	}
	return next_wanted(places) ? -1 : 1;
}

/* Appends the note's letters, and forgets those that nothing needs, once they are half of all. */
static int
slide_window(struct places *places, const struct place_note *note, const uint8_t *rest)
{
	struct buffer *window = &places->window;

	if (note->name_size) {
		places->name.size = window->size = 0;
		places->window_start = note->start;
		places->to_coordinate = note->coordinate - note->start;
		if (buffer_append(&places->name, rest, note->name_size))
			return -1;
	}
	uint64_t needed =
	    places->region_end ? places->region_start + places->put_aside : note->start;

	for (; window->size && needed + PIECE <= note->start;
	     needed += PIECE, places->put_aside += PIECE)
		if (temp_append(
			&places->pieces, codes_at(places, needed), codes_size(places->bits, PIECE)))
			return -1;
	const uint64_t past = needed - places->window_start;
	const size_t past_size = codes_size(places->bits, past);

	if (past_size > window->size / 2 && past_size <= window->size) {
		memmove(window->data, window->data + past_size, window->size -= past_size);
		places->window_start += past;
	}
	return buffer_append(window, rest + note->name_size, note->codes_size);
}

static int
take_note(struct places *places, const struct place_note *note, const uint8_t *rest)
{
	if ((note->start > places->region_end && end_region(places)) ||
	    slide_window(places, note, rest))
		return -1;
	for (uint64_t start = note->start; start < note->start + note->count; start++) {
		int wanted = is_wanted(places, note, start);

		if (wanted < 0 ||
		    (wanted &&
			(places->emitter->query->needs.regions ? extend_region : emit_on_strands)(
			    places, start, start + note->length)))
			return -1;
	}
	return 0;
}

static bool
is_in_first_target(const struct places *places, uint64_t position)
{
	const struct batch *batch = &places->hits->batch;

	return places->plan->per_record
	    ? batch->records_before + layout_record_at(&batch->text->layout, position) == 0
	    : batch->file == 0;
}

static int
note_find(void *context, const struct slice *slice, const struct find *find)
{
	struct places *places = context;
	struct buffer *to = &places->notes.tail;
	const uint64_t base = places->hits->base, start = base + find->start,
		       end = start + find->count - 1 + find->length;

	if (places->plan->first_target && !is_in_first_target(places, find->start))
		return 0;

	/* Only a forged index puts one word inside another. */
	if (end <= places->noted_end)
		return fail("the reference's index does not fit its text; build it again");
	const bool apart = !places->noted_end || start > places->noted_end;
	const struct place place =
	    apart ? layout_place(&slice->text->layout, find->start, 0) : (struct place){.name = ""};
	const uint64_t letters =
	    places->emitter->query->needs.letters ? end - max_u64(start, places->noted_end) : 0;
	const struct place_note note = {start, find->length, find->count, base + find->first,
	    place.start, apart ? strlen(place.name) + 1 : 0, codes_size(places->bits, letters)};

	places->noted_end = end;
	if ((apart && name_clash_note(&places->clash, place.name, places->hits->batch.file)) ||
	    temp_make_room(&places->notes) || buffer_append(to, &note, sizeof(note)) ||
	    buffer_append(to, place.name, note.name_size) || buffer_reserve(to, note.codes_size))
		return -1;
	text_unpack(slice->text, end - base - letters, letters, to->data + to->size);
	to->size = places->deferred ? to->size + note.codes_size : 0;
	return places->deferred ? 0 : take_note(places, &note, to->data + sizeof(note));
}

int
places_add(struct places *places, const struct hits *hits)
{
	places->hits = hits;
	return hits_visit(hits, 1, note_find, places);
}

static int
replay(struct places *places, struct temp_cursor *cursor)
{
	while (!temp_cursor_ended(cursor)) {
		struct place_note note;
		const uint8_t *stored = temp_cursor_peek(cursor, sizeof(note));

		if (!stored)
			return -1;
		memcpy(&note, stored, sizeof(note));
		const size_t size = sizeof(note) + note.name_size + note.codes_size;

		if (!(stored = temp_cursor_peek(cursor, size)) ||
		    take_note(places, &note, stored + sizeof(note)))
			return -1;
		cursor->used += size;
	}
	return 0;
}

int
places_finish(struct places *places, struct tuple_sorter *wanted)
{
	struct temp_cursor cursor = {
	    .file = &places->notes, .end = temp_size(&places->notes), .chunk = TEMP_BUFFER};

	places->wanted = wanted;
	bool failed =
	    (wanted && (next_wanted(places) || replay(places, &cursor))) || end_region(places);

	temp_cursor_free(&cursor);
	return failed ? -1 : 0;
}
