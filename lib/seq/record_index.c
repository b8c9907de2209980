/* Finding regions among records. */
#include "seq/region.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

struct named_record {
	const char *name;
	const struct record *record;
	size_t text, file;
};

/* The records with one name, in their order. */
struct namesakes {
	const struct named_record *first, *end;
};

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

static struct namesakes
find_name(struct record_index *index, const struct region *region)
{
	const struct named_record *first = index->records, *last = first + index->count, *end;

	if (!index->sorted)
		qsort(index->records, index->count, sizeof(*first), compare_named);
	index->sorted = true;
	for (size_t count = index->count; count > 0;) {
		const char *name = first[count / 2].name;
		bool after = region_compare_name(region, name, strlen(name)) > 0;

		first += after ? count / 2 + 1 : 0;
		count = (count - after) / 2;
	}
	for (end = first;
	     end < last && region_compare_name(region, end->name, strlen(end->name)) == 0;)
		end++;
	return (struct namesakes){first, end};
}

const struct record *
record_index_sole(struct record_index *index, const char *name)
{
	struct namesakes named = find_name(index, &(struct region){name, strlen(name), 0, 0});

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

/* Returns 1 and the least end that it gave, 0 if no record holds the start, or -1. */
static int
visit(struct record_index *index, struct namesakes named, const struct region *region,
    uint64_t *least_end, locus_function *function, void *context)
{
	const struct named_record *taken = NULL;

	*least_end = REGION_END;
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

		taken = at;
		*least_end = min_u64(*least_end, locus.end);
		if (function(context, &locus))
			return -1;
	}
	return taken != NULL;
}

int
record_index_region(
    struct record_index *index, const char *string, locus_function *function, void *context)
{
	struct region readings[2];
	const struct region *region = NULL;
	struct namesakes named;
	uint64_t end;

	for (size_t i = region_readings(string, readings); i-- > 0;) {
		struct namesakes found = find_name(index, &readings[i]);

		if (found.first == found.end)
			continue;
		if (region)
			return region_ambiguous(string);
		region = &readings[i];
		named = found;
	}
	if (!region)
		return 0;
	int found = visit(index, named, region, &end, function, context);

	if (found == 0)
		return region_outside(
		    string, region, named.first->record->origin, record_end(named.first->record));
	if (found > 0 && region->end != REGION_END && end < region->end)
		region_warn_of_end(string, end);
	return found;
}

int
record_index_interval(struct record_index *index, const struct place *interval,
    struct location where, locus_function *function, void *context)
{
	const struct region region = {interval->name, strlen(interval->name), interval->start,
	    min_u64(interval->end, REGION_END - 1)};
	struct namesakes named = find_name(index, &region);
	uint64_t end;

	if (named.first == named.end)
		return fail_at(where, "no record is named '%s'", interval->name);
	int found = visit(index, named, &region, &end, function, context);

	if (found == 0)
		return fail_at(where,
		    "the interval is out of range; '%s' runs from %" PRIu64 " to %" PRIu64,
		    interval->name, named.first->record->origin, record_end(named.first->record));
	if (found > 0 && end < region.end && !index->warned_of_end) {
		warning_at(where,
		    "stopping at %" PRIu64 ", where the record ends; later lines are cut likewise",
		    end);
		index->warned_of_end = true;
	}
	return found < 0 ? -1 : 0;
}
