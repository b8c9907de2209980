#include "seq/region.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

#define COORDINATE_MAX (UINT64_MAX / 4)

/* Digits with commas anywhere, a fraction, and k, M or G.  Returns their end, or NULL. */
static const char *
parse_coordinate(const char *at, uint64_t *coordinate)
{
	static const char SUFFIXES[] = "kmg";
	uint128 value = 0, divisor = 1;
	bool fraction = false;

	if (!isdigit((uint8_t)*at))
		return NULL;
	for (; isdigit((uint8_t)*at) || *at == ',' || (*at == '.' && !fraction); at++) {
		if (isdigit((uint8_t)*at)) {
			value = value * 10 + (unsigned)(*at - '0');
			divisor *= fraction ? 10 : 1;
		}
		fraction |= *at == '.';
		if (value > COORDINATE_MAX || divisor > COORDINATE_MAX)
			return NULL;
	}
	const char *suffix = *at ? strchr(SUFFIXES, tolower((uint8_t)*at)) : NULL;

	for (const char *power = SUFFIXES; suffix && power <= suffix; power++)
		value *= 1000;
	if (value % divisor != 0 || value / divisor > COORDINATE_MAX)
		return NULL;
	*coordinate = (uint64_t)(value / divisor);
	return at + (suffix != NULL);
}

static bool
parse_range(const char *at, struct region *region)
{
	uint64_t from = 1, to = REGION_END;

	if (*at != '-' && !(at = parse_coordinate(at, &from)))
		return false;
	if (*at == '-' && *++at && !(at = parse_coordinate(at, &to)))
		return false;
	region->start = from - 1;
	region->end = to;
	return *at == '\0' && from >= 1 && from <= to;
}

size_t
region_readings(const char *string, struct region readings[2])
{
	const char *brace = string[0] == '{' ? strrchr(string, '}') : NULL;
	const char *colon = strrchr(string, ':');

	readings[0] = (struct region){string, strlen(string), 0, REGION_END};
	if (brace && (brace[1] == '\0' || brace + 1 == colon)) {
		struct region quoted = {string + 1, (size_t)(brace - string) - 1, 0, REGION_END};

		if (brace[1] == '\0' || parse_range(colon + 1, &quoted))
			readings[0] = quoted;
		return 1;
	}
	if (!colon)
		return 1;
	readings[1] = (struct region){.name = string, .name_length = (size_t)(colon - string)};
	return parse_range(colon + 1, &readings[1]) ? 2 : 1;
}

int
region_unknown(const char *string)
{
	struct region readings[2];
	const struct region *last = &readings[region_readings(string, readings) - 1];

	if (last == readings && last->name == string && strchr(string, ':'))
		return fail_usage("--region %s: neither a record's name nor NAME:FROM-TO, where "
				  "1 <= FROM <= TO",
		    string);
	return fail(
	    "--region %s: no record is named '%.*s'", string, (int)last->name_length, last->name);
}

int
region_ambiguous(const char *string)
{
	return fail_usage(
	    "--region %s: both a record's name and a range of another; put the name in "
	    "{braces}",
	    string);
}

int
region_compare_name(const struct region *region, const char *name, size_t length)
{
	int order = memcmp(region->name, name, min_u64(region->name_length, length));

	return order ? order : (region->name_length > length) - (region->name_length < length);
}

static const char *
record_name(const struct layout *layout, size_t record)
{
	return layout_name(layout, layout->records[record].name);
}

static int
compare_records(const void *first, const void *second, void *layout)
{
	size_t a = *(const size_t *)first, b = *(const size_t *)second;
	int order = strcmp(record_name(layout, a), record_name(layout, b));

	return order ? order : (a > b) - (a < b);
}

int
record_index_init(struct record_index *records, const struct layout *layout)
{
	*records =
	    (struct record_index){layout, memory_alloc(layout->record_count, sizeof(size_t))};
	if (!records->by_name)
		return -1;
	for (size_t record = 0; record < layout->record_count; record++)
		records->by_name[record] = record;
	qsort_r(records->by_name, layout->record_count, sizeof(size_t), compare_records,
	    (void *)layout);
	return 0;
}

void
record_index_free(struct record_index *records)
{
	free(records->by_name);
	records->by_name = NULL;
}

/* How many records have names below the region's or, with `inclusive`, up to it. */
static size_t
rank_name(const struct record_index *records, const struct region *region, bool inclusive)
{
	size_t low = 0, high = records->layout->record_count;

	while (low < high) {
		size_t middle = low + (high - low) / 2;
		const char *name = record_name(records->layout, records->by_name[middle]);

		if (region_compare_name(region, name, strlen(name)) >= !inclusive)
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

static size_t
count_named(const struct record_index *records, const struct region *region)
{
	return rank_name(records, region, true) - rank_name(records, region, false);
}

static struct stretch
whole_record(const struct layout *layout, size_t index)
{
	const struct record *record = &layout->records[index];

	return (struct stretch){
	    index, record->start, record->origin, record->origin + record->length};
}

enum finding
record_index_interval(
    const struct record_index *records, const struct region *interval, struct stretch *stretch)
{
	size_t first = rank_name(records, interval, false),
	       end = rank_name(records, interval, true);

	if (first == end)
		return FOUND_NO_NAME;
	for (size_t rank = first; rank < end; rank++) {
		*stretch = whole_record(records->layout, records->by_name[rank]);
		if (interval->start < stretch->start ||
		    (interval->start >= stretch->end && interval->end > stretch->end))
			continue;
		stretch->position += interval->start - stretch->start;
		stretch->start = interval->start;
		stretch->end = min_u64(stretch->end, interval->end);
		return FOUND_INSIDE;
	}
	*stretch = whole_record(records->layout, records->by_name[first]);
	return FOUND_OUTSIDE;
}

int
record_index_region(const struct record_index *records, const char *string, struct stretch *stretch)
{
	struct region readings[2];
	const struct region *region = &readings[0];

	if (region_readings(string, readings) == 2 && count_named(records, &readings[1]) > 0) {
		if (count_named(records, &readings[0]) > 0)
			return region_ambiguous(string);
		region = &readings[1];
	}
	enum finding finding = record_index_interval(records, region, stretch);

	if (finding == FOUND_NO_NAME)
		return 0;
	if (region->start == 0 && region->end == REGION_END) {
		if (count_named(records, region) > 1)
			warning("--region %s: several records have this name; taking one", string);
		return 1;
	}
	if (finding == FOUND_OUTSIDE && region->start < stretch->start)
		return fail(
		    "--region %s: the record only starts at %" PRIu64, string, stretch->start + 1);
	if (finding == FOUND_OUTSIDE)
		return fail("--region %s: the record ends at %" PRIu64, string, stretch->end);
	if (region->end != REGION_END && region->end > stretch->end)
		warning("--region %s: stopping at %" PRIu64 ", where the record ends", string,
		    stretch->end);
	return 1;
}
