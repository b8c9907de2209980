#include "cli/isaw_input.h"

#include <inttypes.h>
#include <stdlib.h>

#include "cli/stream_input.h"

int
isaw_from_sequences(struct invocation *call, struct isaw *isaw)
{
	if (text_read(&call->inputs, &call->read, &isaw->text) || isaw_build(isaw, call->threads))
		return -1;
	if (isaw->text.alphabet.size > 1)
		verbose("the whole text's shortest absent words have length %u", isaw->orders + 1);
	return 0;
}

/* From a stream or, without one, from the remaining inputs. */
static int
shelve(void *context, struct invocation *call, struct source *stream)
{
	struct shelf *shelf = context;
	struct shelved_index *index = memory_zeroed(1, sizeof(*index));

	if (!index)
		return -1;
	*(shelf->last ? &shelf->last->next : &shelf->first) = index;
	shelf->last = index;
	const struct text *text = &index->isaw.text;

	if (stream ? isaw_read(&index->isaw, stream) ||
		    invocation_check_index(
			call, source_name(stream), &text->alphabet, text->both_strands)
		   : isaw_from_sequences(call, &index->isaw))
		return -1;
	spelling_init(&index->spelling, &text->alphabet);
	return isaw_prepare(&index->isaw);
}

int
shelf_fill(struct shelf *shelf, struct invocation *call)
{
	int more = take_streams(call, STREAM_ISAW, shelve, shelf);

	return more > 0 ? shelve(shelf, call, NULL) : more;
}

void
shelf_free(struct shelf *shelf)
{
	for (struct shelved_index *index = shelf->first, *next; index; index = next) {
		next = index->next;
		isaw_free(&index->isaw);
		free(index);
	}
	record_index_free(&shelf->records);
	layout_free(&shelf->catalog);
	free(shelf->owners);
}

/* Parts of one record share its name, but differ in where they start. */
static void
warn_of_namesakes(const struct shelf *shelf)
{
	const struct layout *catalog = &shelf->catalog;

	for (size_t rank = 1; rank < catalog->record_count; rank++) {
		const struct record *a = &catalog->records[shelf->records.by_name[rank - 1]];
		const struct record *b = &catalog->records[shelf->records.by_name[rank]];

		if (a->origin == b->origin &&
		    strcmp(layout_name(catalog, a->name), layout_name(catalog, b->name)) == 0) {
			warning(
			    "several records are named '%s'; an interval is taken from the first "
			    "that holds its start",
			    layout_name(catalog, a->name));
			return;
		}
	}
}

static int
make_catalog(struct shelf *shelf)
{
	struct layout *catalog = &shelf->catalog;
	size_t capacity = 0;

	for (const struct shelved_index *index = shelf->first; index; index = index->next) {
		const struct layout *layout = &index->isaw.text.layout;

		for (size_t i = 0; i < layout->record_count; i++) {
			const char *name = layout_name(layout, layout->records[i].name);
			size_t entry = catalog->record_count;

			catalog->size = layout->records[i].start;
			if (layout_add_record(
				catalog, name, strlen(name), layout->records[i].origin) ||
			    memory_reserve(&shelf->owners, &capacity, entry + 1, sizeof(void *)))
				return -1;
			catalog->records[entry].length = layout->records[i].length;
			shelf->owners[entry] = index;
		}
	}
	if (record_index_init(&shelf->records, catalog))
		return -1;
	warn_of_namesakes(shelf);
	return 0;
}

/* Unless the name is unknown, the interval's record is set. */
static enum finding
find(const struct shelf *shelf, const struct region *region, struct interval *interval)
{
	struct stretch stretch;
	enum finding finding = record_index_interval(&shelf->records, region, &stretch);

	if (finding == FOUND_NO_NAME)
		return finding;
	const struct shelved_index *index = shelf->owners[stretch.record];
	const struct layout *layout = &index->isaw.text.layout;

	*interval =
	    (struct interval){index, &layout->records[layout_record_at(layout, stretch.position)],
		{stretch.position, stretch.position + stretch.end - stretch.start}};
	return finding == FOUND_INSIDE && stretch.end == region->end ? FOUND_INSIDE : FOUND_OUTSIDE;
}

int
shelf_find_region(struct shelf *shelf, const char *string, struct interval *interval)
{
	struct region readings[2], *region = NULL;
	size_t count = region_readings(string, readings);

	if (!shelf->records.layout && make_catalog(shelf))
		return -1;
	for (size_t i = 0; i < count; i++) {
		if (find(shelf, &readings[i], interval) == FOUND_NO_NAME)
			continue;
		if (region)
			return region_ambiguous(string);
		region = &readings[i];
	}
	if (!region)
		return region_unknown(string);
	uint64_t origin = interval->record->origin, end = origin + interval->record->length;

	if (region->end == REGION_END && region->start == 0)
		region->start = origin;
	if (region->end == REGION_END && (region->start < end || region->start == origin))
		region->end = end;
	if (find(shelf, region, interval) == FOUND_INSIDE)
		return 0;
	return fail("--region %s: out of range; the record runs from %" PRIu64 " to %" PRIu64,
	    string, origin + 1, end);
}

int
shelf_find_place(struct shelf *shelf, const struct place *place, const struct source *bed,
    struct interval *interval)
{
	struct region region = {place->name, strlen(place->name), place->start, place->end};

	if (!shelf->records.layout && make_catalog(shelf))
		return -1;
	enum finding finding = find(shelf, &region, interval);

	if (finding == FOUND_INSIDE)
		return 0;
	if (finding == FOUND_NO_NAME)
		return fail("%s: line %" PRIu64 ": no record is named '%s'", source_name(bed),
		    source_location(bed).number, place->name);
	const struct record *record = interval->record;

	return fail("%s: line %" PRIu64 ": the interval is out of range; '%s' runs from %" PRIu64
		    " to %" PRIu64,
	    source_name(bed), source_location(bed).number, place->name, record->origin,
	    record->origin + record->length);
}
