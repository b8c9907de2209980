/* The table of a text's files and records: building it, searching it, and storing it. */
#include "seq/layout.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

/* Positions on both strands, and coordinates, must fit 64 bits. */
#define POSITION_MAX (UINT64_MAX / 2)

/* A name ends at its first NUL, if it holds one. */
static int
add_name(struct layout *layout, const char *name, size_t length, size_t *offset)
{
	*offset = layout->names.size;
	if (buffer_append(&layout->names, name, length ? strnlen(name, length) : 0))
		return -1;
	return buffer_byte(&layout->names, '\0');
}

int
layout_add_part(struct layout *layout, const char *name)
{
	struct part part = {.start = layout->size, .first_record = layout->record_count};

	if (RESERVE(layout->parts, layout->part_capacity, layout->part_count + 1) ||
	    add_name(layout, name, strlen(name), &part.name))
		return -1;
	layout->parts[layout->part_count++] = part;
	return 0;
}

int
layout_add_record(struct layout *layout, const char *name, size_t name_length, uint64_t origin)
{
	struct record record = {.start = layout->size, .origin = origin};

	if (RESERVE(layout->records, layout->record_capacity, layout->record_count + 1) ||
	    add_name(layout, name, name_length, &record.name))
		return -1;
	layout->records[layout->record_count++] = record;
	return 0;
}

size_t
layout_record_at(const struct layout *layout, uint64_t position)
{
	size_t low = 0;

	/* A binary search with no branch to mispredict. */
	for (size_t count = layout->record_count; count > 1; count -= count / 2)
		low += layout->records[low + count / 2].start <= position ? count / 2 : 0;
	return low;
}

struct place
layout_place(const struct layout *layout, uint64_t position, uint64_t length)
{
	bool reverse = position >= layout->size;

	if (layout->record_count == 0)
		return (struct place){.name = ""};
	/* A branch would be guessed wrong half of the time. */
	position += (2 * (layout->size - position) - length) * reverse;
	const struct record *record = &layout->records[layout_record_at(layout, position)];
	uint64_t start = position - record->start;

	if (layout->circular && start >= record->length / 2)
		start -= record->length / 2;
	start += record->origin;

	return (struct place){layout_name(layout, record->name), start, start + length, reverse};
}

static size_t
records_in_part(const struct layout *layout, size_t part)
{
	size_t end = part + 1 < layout->part_count ? layout->parts[part + 1].first_record
						   : layout->record_count;

	return end - layout->parts[part].first_record;
}

int
layout_write(struct stream_writer *writer, const struct layout *layout)
{
	if (stream_write_number(writer, layout->part_count))
		return -1;
	for (size_t i = 0; i < layout->part_count; i++) {
		const struct part *part = &layout->parts[i];
		size_t count = records_in_part(layout, i);

		if (stream_write_string(writer, layout_name(layout, part->name)) ||
		    stream_write_number(writer, count))
			return -1;
		for (size_t j = 0; j < count; j++) {
			const struct record *record = &layout->records[part->first_record + j];

			if (stream_write_string(writer, layout_name(layout, record->name)) ||
			    stream_write_number(writer, record->origin) ||
			    stream_write_number(writer, record->length))
				return -1;
		}
	}
	return 0;
}

static int
read_record(struct stream_reader *reader, struct layout *layout)
{
	struct record record = {.start = layout->size, .name = layout->names.size};

	if (layout->size >= POSITION_MAX)
		return stream_damaged(reader, "the text is too long");
	if (stream_read_string(reader, &layout->names) ||
	    stream_read_bounded(reader, POSITION_MAX, "a record's origin", &record.origin) ||
	    stream_read_bounded(
		reader, POSITION_MAX - layout->size - 1, "a record's length", &record.length) ||
	    RESERVE(layout->records, layout->record_capacity, layout->record_count + 1))
		return -1;
	layout->records[layout->record_count++] = record;
	layout->size += record.length + 1;
	return 0;
}

static int
read_part(struct stream_reader *reader, struct layout *layout)
{
	struct part part = {layout->size, layout->record_count, layout->names.size};
	uint64_t records;

	if (stream_read_string(reader, &layout->names) || stream_read_number(reader, &records) ||
	    RESERVE(layout->parts, layout->part_capacity, layout->part_count + 1))
		return -1;
	layout->parts[layout->part_count++] = part;
	while (records--)
		if (read_record(reader, layout))
			return -1;
	return 0;
}

int
layout_read(struct stream_reader *reader, struct layout *layout)
{
	uint64_t parts;

	layout_clear(layout);
	if (stream_read_number(reader, &parts))
		return -1;
	while (parts--)
		if (read_part(reader, layout))
			return -1;
	return 0;
}

int
layout_copy(struct layout *layout, const struct layout *from)
{
	layout_clear(layout);
	if (RESERVE(layout->records, layout->record_capacity, from->record_count) ||
	    RESERVE(layout->parts, layout->part_capacity, from->part_count) ||
	    buffer_append(&layout->names, from->names.data, from->names.size))
		return -1;
	for (; layout->record_count < from->record_count; layout->record_count++)
		layout->records[layout->record_count] = from->records[layout->record_count];
	for (; layout->part_count < from->part_count; layout->part_count++)
		layout->parts[layout->part_count] = from->parts[layout->part_count];
	layout->size = from->size;
	layout->circular = from->circular;
	return 0;
}

void
layout_clear(struct layout *layout)
{
	layout->size = 1;
	layout->circular = false;
	layout->record_count = layout->part_count = layout->names.size = 0;
}

void
layout_free(struct layout *layout)
{
	free(layout->records);
	free(layout->parts);
	buffer_free(&layout->names);
	*layout = (struct layout){0};
}

const struct record *
layout_shortest(const struct layout *layout, size_t first, size_t end)
{
	const struct record *shortest = NULL;

	for (size_t i = first; i < end; i++) {
		const struct record *record = &layout->records[i];

		if (record->length && (!shortest || record->length < shortest->length))
			shortest = record;
	}
	return shortest;
}

bool
layout_in_first_round(const struct layout *layout, uint64_t position)
{
	const uint64_t forward = min_u64(position, 2 * layout->size - 1 - position);
	const struct record *record = &layout->records[layout_record_at(layout, forward)];
	const uint64_t offset = position < layout->size
	    ? forward - record->start
	    : record->start + record->length - 1 - forward;

	return offset >= 1 && offset <= record->length / 2;
}
