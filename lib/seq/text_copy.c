/* Texts made from parts of other texts. */
#include "seq/text.h"

/* Begins a part or record in `text` that is named like one of `from`. */
static int
begin_part_like(struct text *text, const struct text *from, const struct part *part)
{
	return text_begin_part(text, layout_name(&from->layout, part->name));
}

static int
begin_record_like(
    struct text *text, const struct text *from, const struct record *record, uint64_t skipped)
{
	const char *name = layout_name(&from->layout, record->name);

	return text_begin_record(text, name, strlen(name), record->origin + skipped);
}

/* Replaces the contents of `text` with the last part and the open record's end in `from`. */
static int
copy_tail(struct text *text, const struct text *from, uint64_t keep)
{
	const struct layout *layout = &from->layout;

	text_clear(text);
	if (layout->part_count &&
	    begin_part_like(text, from, &layout->parts[layout->part_count - 1]))
		return -1;
	if (!from->open)
		return 0;
	if (from->anonymous) {
		keep = min_u64(keep, layout->size - 1);
		text->open = true;
	} else {
		const struct record *record = &layout->records[layout->record_count - 1];

		keep = min_u64(keep, record->length);
		if (begin_record_like(text, from, record, record->length - keep))
			return -1;
	}
	return text_append_range(text, from, layout->size - keep, keep);
}

int
text_drop(struct text *text, uint64_t keep)
{
	struct text tail;

	/*
	 * By way of a small copy, so that the large arrays stay mapped for the next letters.  The
	 * alphabet and strands are not written, so other threads may go on reading them.
	 */
	bool failed = text_init(&tail) || text_clear_like(&tail, text) ||
	    copy_tail(&tail, text, keep) || copy_tail(text, &tail, keep);

	text_free(&tail);
	return failed ? -1 : 0;
}

/* Sets the breaks of `text` that lie `shift` positions after those of `from`, but for its first. */
static void
copy_breaks(struct text *text, const struct text *from, uint64_t shift)
{
	for (uint64_t at = 1; at < from->layout.size; at += TEXT_ROOM_MAX) {
		const uint64_t to = at + shift,
			       bits = text_near_break(from, at)
		    ? load_le64(from->breaks + at / 8) >> at % 8 & low_bits(TEXT_ROOM_MAX)
		    : 0;

		if (!bits)
			continue;
		const uint64_t first = to + trailing_zeros(bits), end = to + bit_width(bits);

		store_le64(
		    text->breaks + to / 8, load_le64(text->breaks + to / 8) | bits << to % 8);
		bit_set(text->break_zones, (first - min_u64(first, TEXT_ROOM_MAX)) / TEXT_ZONE);
		bit_set(text->break_zones, (end + TEXT_ROOM_MAX) / TEXT_ZONE);
	}
}

/* The breaks first come as letters of code 0, and all as part of the open record. */
int
text_append_text(struct text *text, const struct text *from)
{
	struct layout *layout = &text->layout;
	const uint64_t count = from->layout.size - 1, shift = layout->size - 1;
	const size_t records = from->layout.record_count, names = layout->names.size;

	if (text_append_packed(text, from->letters, 1, count))
		return -1;
	copy_breaks(text, from, shift);
	text->letter_count -= count - from->letter_count;
	if (records < 2)
		return 0;
	layout->records[layout->record_count - 1].length -= count - from->layout.records->length;
	if (RESERVE(layout->records, layout->record_capacity, layout->record_count + records) ||
	    buffer_append(&layout->names, from->layout.names.data, from->layout.names.size))
		return -1;
	for (const struct record *record = from->layout.records + 1;
	     record < from->layout.records + records; record++)
		layout->records[layout->record_count++] = (struct record){
		    record->start + shift, record->length, record->origin, record->name + names};
	return 0;
}

static int
append_record(
    struct text *text, const struct text *from, const struct record *record, unsigned copies)
{
	if (begin_record_like(text, from, record, 0))
		return -1;
	while (copies--)
		if (text_append_range(text, from, record->start, record->length))
			return -1;
	return text_end_record(text);
}

int
text_each_record(const struct text *text, text_function *function, void *context)
{
	const struct layout *layout = &text->layout;
	struct text copy;
	bool failed = text_init(&copy);

	for (size_t i = 0; i < layout->record_count && !failed; i++) {
		const char *name = layout_name(layout, layout->records[i].name);

		failed = text_clear_like(&copy, text) || text_begin_part(&copy, name) ||
		    append_record(&copy, text, &layout->records[i], 1) ||
		    function(context, &copy, name);
	}
	text_free(&copy);
	return failed ? -1 : 0;
}

static int
double_records(struct text *text, const struct text *from)
{
	const struct layout *layout = &from->layout;
	size_t part = 0;

	if (text_clear_like(text, from) || text_reserve(text, 2 * layout->size))
		return -1;
	for (size_t i = 0;; i++) {
		for (; part < layout->part_count && layout->parts[part].first_record == i; part++)
			if (begin_part_like(text, from, &layout->parts[part]))
				return -1;
		if (i == layout->record_count)
			return 0;
		if (append_record(text, from, &layout->records[i], 2))
			return -1;
	}
}

int
text_make_circular(struct text *text)
{
	struct text doubled;

	if (text_init(&doubled) || double_records(&doubled, text)) {
		text_free(&doubled);
		return -1;
	}
	text_free(text);
	*text = doubled;
	text->layout.circular = true;
	return 0;
}
