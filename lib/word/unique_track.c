/*
 * The track of mus-track.  The shortest unique word at a position reaches to the end of the next
 * minimal one, if no break lies between.  A task writes each stretch of equal values that starts in
 * its block, to the stretch's end.
 */
#include "word/unique.h"

#include <inttypes.h>

#include "base/decimal.h"
#include "word/private.h"

struct track {
	const struct unique_places *places;
	enum track_form form;
	uint64_t length;
};

struct track_writer {
	const struct track *track;
	struct emitter *emitter;
	uint64_t start, end;                /* of the block */
	uint64_t run_start, run_end, value; /* the run at hand */
	uint64_t previous_end;              /* of the run before it */
	uint64_t record_end, to_coordinate; /* of the record whose name is in the emitter's codes */
	bool done;
};

static int
enter_record(struct track_writer *writer)
{
	const struct layout *layout = &writer->track->places->text->layout;
	const struct record *record = &layout->records[layout_record_at(layout, writer->run_start)];

	writer->record_end = record->start + record->length;
	writer->to_coordinate = record->origin - record->start;
	writer->emitter->codes.size = 0;
	return escape_append(
	    &writer->emitter->codes, layout_name(layout, record->name), ESCAPE_CELL);
}

static int
write_steps(const struct track_writer *writer)
{
	const struct buffer *name = &writer->emitter->codes;
	struct buffer *to = &writer->emitter->pending;

	if (writer->run_start != writer->previous_end &&
	    (buffer_string(to, "fixedStep chrom=") || buffer_append(to, name->data, name->size) ||
		buffer_format(to, " start=%" PRIu64 " step=1\n",
		    writer->run_start + writer->to_coordinate + 1)))
		return -1;
	for (uint64_t at = writer->run_start; at < writer->run_end; at++)
		if (buffer_decimal(to, writer->value) || buffer_byte(to, '\n') ||
		    emitter_pass_on(writer->emitter))
			return -1;
	return 0;
}

ALWAYS_INLINE int
write_interval(const struct track_writer *writer)
{
	const struct buffer *name = &writer->emitter->codes;
	struct buffer *to = &writer->emitter->pending;

	if (buffer_reserve(to, name->size + 3 * (DECIMAL_ROOM + 1) + 1))
		return -1;
	uint8_t *next =
	    name->size ? mempcpy(to->data + to->size, name->data, name->size) : to->data + to->size;

	*next++ = '\t';
	next = write_decimal(next, writer->run_start + writer->to_coordinate);
	*next++ = '\t';
	next = write_decimal(next, writer->run_end + writer->to_coordinate);
	if (writer->track->form == TRACK_BEDGRAPH) {
		*next++ = '\t';
		next = write_decimal(next, writer->value);
	}
	*next++ = '\n';
	to->size = (size_t)(next - to->data);
	return emitter_pass_on(writer->emitter);
}

ALWAYS_INLINE int
end_run(struct track_writer *writer)
{
	if (writer->run_end > writer->run_start && writer->run_start >= writer->start &&
	    ((writer->run_start >= writer->record_end && enter_record(writer)) ||
		(writer->track->form == TRACK_WIG ? write_steps(writer) : write_interval(writer))))
		return -1;
	writer->previous_end = writer->run_start = writer->run_end;
	return 0;
}

ALWAYS_INLINE int
put_value(struct track_writer *writer, uint64_t start, uint64_t end, uint64_t value)
{
	if (start == writer->run_end && value == writer->value) {
		writer->run_end = end;
		return 0;
	}
	if (end_run(writer))
		return -1;
	if (!(writer->done = start >= writer->end)) {
		writer->run_start = start;
		writer->run_end = end;
		writer->value = value;
	}
	return 0;
}

/* From `from` to the word's start, the shortest unique words end where it does. */
ALWAYS_INLINE int
put_stretch(struct track_writer *writer, uint64_t from, struct unique_word word)
{
	const struct text *text = writer->track->places->text;
	const uint64_t length = writer->track->length;
	uint64_t end = word.start + 1;

	if (!needs_each_word(writer->emitter->query->needs)) {
		from = max_u64(from, writer->start);
		end = min_u64(end, writer->end);
		return from < end
		    ? emit_lengths(writer->emitter, word.end - end + 1, word.end - from, 1)
		    : 0;
	}
	if (length) {
		const uint64_t limit = text_next_break(
		    text, word.end, min_u64(word.start + length, text->layout.size));

		from = max_u64(from, max_u64(word.end, length) - length);
		end = min_u64(end, max_u64(limit + 1, length) - length);
		return from < end ? put_value(writer, from, end, 1) : 0;
	}
	for (; from < end && !writer->done; from++)
		if (put_value(writer, from, from + 1, word.end - from))
			return -1;
	return 0;
}

/* Past the block, only a run of its own that may go on keeps a task at work. */
static bool
has_work(const struct track_writer *writer, uint64_t from)
{
	return !writer->done &&
	    (from < writer->end || (from == writer->run_end && writer->run_start >= writer->start));
}

static int
write_block(void *context, size_t block, struct emitter *emitter)
{
	const struct track *track = context;
	const struct text *text = track->places->text;
	const uint64_t start = (uint64_t)block * UNIQUE_BLOCK;
	struct track_writer writer = {track, emitter, start, .end = start + UNIQUE_BLOCK};
	struct unique_word word = track->places->firsts[block];

	for (uint64_t from = max_u64(start, 1) - 1;
	     word.start < text->layout.size && has_work(&writer, from);) {
		const uint64_t gap = text_next_break(text, from, word.start);

		if (gap < word.start) {
			from = text_next_letter(text, gap, word.start);
			continue;
		}
		if (put_stretch(&writer, from, word))
			return -1;
		from = word.start + 1;
		word = unique_places_next(track->places, word);
	}
	return end_run(&writer);
}

int
unique_report_track(const struct unique_places *places, enum track_form form, uint64_t length,
    struct report *report)
{
	return report_run(
	    report, NULL, places->blocks, write_block, &(struct track){places, form, length});
}
