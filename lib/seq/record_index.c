/* Finding regions among records. */
#include "seq/region.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

int
record_index_add(struct record_index *index, const struct layout *layout)
{
	size_t part = 0;

	if (RESERVE(index->records, index->capacity, index->count + layout->record_count + 1))
		return -1;
	for (size_t i = 0; i < layout->record_count; i++) {
		while (part + 1 < layout->part_count && layout->parts[part + 1].first_record <= i)
			part++;
		index->records[index->count++] =
		    (struct named_record){layout_name(layout, layout->records[i].name),
			&layout->records[i], index->texts, index->files + part};
	}
	index->texts++;
	index->files += part + 1;
	index->sorted = false;
	return 0;
}

void
record_index_free(struct record_index *index)
{
	free(index->records);
}

static int
compare_named(const void *first, const void *second)
{
	const struct named_record *a = first, *b = second;
	int order = strcmp(a->name, b->name);

	if (order == 0 && a->file != b->file)
		return a->file < b->file ? -1 : 1;
	return order ? order : (a->record > b->record) - (a->record < b->record);
}

/* Orders the region's name against `name`, as strcmp would. */
static int
compare_name(const struct region *region, const char *name)
{
	const size_t length = strlen(name);
	const int order = memcmp(region->name, name, min_u64(region->name_length, length));

	return order ? order : (region->name_length > length) - (region->name_length < length);
}

struct namesakes
record_index_find(struct record_index *index, const struct region *region)
{
	const struct named_record *first = index->records, *last = first + index->count, *end;

	if (!index->sorted)
		qsort(index->records, index->count, sizeof(*first), compare_named);
	index->sorted = true;
	for (size_t count = index->count; count > 0;) {
		const bool after = compare_name(region, first[count / 2].name) > 0;

		first += after ? count / 2 + 1 : 0;
		count = (count - after) / 2;
	}
	for (end = first; end < last && compare_name(region, end->name) == 0;)
		end++;
	return (struct namesakes){first, end};
}

const struct record *
record_index_sole(struct record_index *index, const char *name)
{
	struct namesakes named =
	    record_index_find(index, &(struct region){name, strlen(name), 0, 0});

	return named.end - named.first == 1 ? named.first->record : NULL;
}

static uint64_t
record_end(const struct record *record)
{
	return record->origin + record->length;
}

struct locus
locus_of_record(const struct layout *layout, size_t record)
{
	const struct record *whole = &layout->records[record];

	return (struct locus){0, whole, layout_name(layout, whole->name), whole->start,
	    whole->origin, record_end(whole)};
}

/* A name alone takes a record wherever it starts.  An empty interval may lie at a record's end. */
static bool
holds_start(const struct record *record, const struct region *region)
{
	return (region->start == 0 && region->end == REGION_END) ||
	    (region->start >= record->origin &&
		(region->start < record_end(record) || region->end <= record_end(record)));
}

int
region_check(const char *string, const struct region *region, const struct record *record)
{
	const bool held = holds_start(record, region);

	if (!held && region->start < record->origin)
		return fail("--region %s: out of range: the record only starts at %" PRIu64, string,
		    record->origin + 1);
	if (!held)
		return fail("--region %s: out of range: the record ends at %" PRIu64, string,
		    record_end(record));
	if (region->end != REGION_END && region->end > record_end(record))
		warning("--region %s: stopping at %" PRIu64 ", where the record ends", string,
		    record_end(record));
	return 0;
}

/*
 * Calls `function` for the region in each file.  Returns the record that ends first among those it
 * took, or the first namesake if none holds the start; NULL on failure.
 */
static const struct record *
visit(struct record_index *index, struct namesakes named, const struct region *region,
    locus_function *function, void *context)
{
	const struct named_record *taken = NULL;
	const struct record *shortest = named.first->record;

	for (const struct named_record *at = named.first; at < named.end; at++) {
		const struct record *record = at->record;

		if (!holds_start(record, region))
			continue;
		if (taken && taken->file == at->file) {
			if (!index->warned_of_namesakes)
				warning("several records are named '%s'; taking the first that "
					"holds the start",
				    at->name);
			index->warned_of_namesakes = true;
			continue;
		}
		uint64_t start = max_u64(region->start, record->origin);
		struct locus locus = {at->text, record, at->name,
		    record->start + start - record->origin, start,
		    min_u64(region->end, record_end(record))};

		if (!taken || record_end(record) < record_end(shortest))
			shortest = record;
		taken = at;
		if (function(context, &locus))
			return NULL;
	}
	return shortest;
}

int
record_index_region(
    struct record_index *index, const char *string, locus_function *function, void *context)
{
	struct region readings[2];
	const struct region *region = NULL;
	struct namesakes named;

	for (size_t i = region_readings(string, readings); i-- > 0;) {
		struct namesakes found = record_index_find(index, &readings[i]);

		if (found.first == found.end)
			continue;
		if (region)
			return region_ambiguous(string);
		region = &readings[i];
		named = found;
	}
	if (!region)
		return 0;
	const struct record *record = visit(index, named, region, function, context);

	return !record || region_check(string, region, record) ? -1 : 1;
}

int
record_index_interval(struct record_index *index, const struct place *interval,
    struct location where, locus_function *function, void *context)
{
	const struct region region = {interval->name, strlen(interval->name), interval->start,
	    min_u64(interval->end, REGION_END - 1)};
	struct namesakes named = record_index_find(index, &region);

	if (named.first == named.end)
		return fail_at(where, "no record is named '%s'", interval->name);
	const struct record *record = visit(index, named, &region, function, context);

	if (!record)
		return -1;
	if (!holds_start(record, &region))
		return fail_at(where,
		    "the interval is out of range; '%s' runs from %" PRIu64 " to %" PRIu64,
		    interval->name, record->origin, record_end(record));
	if (record_end(record) < region.end && !index->warned_of_end) {
		warning_at(where,
		    "stopping at %" PRIu64 ", where the record ends; later lines are cut likewise",
		    record_end(record));
		index->warned_of_end = true;
	}
	return 0;
}
