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
region_outside(const char *string, const struct region *region, uint64_t start, uint64_t end)
{
	if (region->start < start)
		return fail("--region %s: out of range: the record only starts at %" PRIu64, string,
		    start + 1);
	return fail("--region %s: out of range: the record ends at %" PRIu64, string, end);
}

void
region_warn_of_end(const char *string, uint64_t end)
{
	warning("--region %s: stopping at %" PRIu64 ", where the record ends", string, end);
}

int
region_compare_name(const struct region *region, const char *name, size_t length)
{
	int order = memcmp(region->name, name, min_u64(region->name_length, length));

	return order ? order : (region->name_length > length) - (region->name_length < length);
}
