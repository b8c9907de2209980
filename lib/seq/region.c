/* Parses regions, and words their errors. */
#include "seq/region.h"

#include <htslib/hts.h>
#include <string.h>

#include "base/decimal.h"

#define COORDINATE_MAX 0x1p62L

struct name_probe {
	const char *string;
	size_t length;
};

/* No names are known yet.  Whatever htslib asks for is one, except for the whole string. */
static int
accept_name(void *context, const char *name)
{
	struct name_probe *probe = context;

	if (strcmp(name, probe->string) == 0)
		return -1;
	probe->length = strlen(name);
	return 0;
}

/* htslib takes a coordinate of 0 for another, and lets a large one wrap around. */
static bool
coordinates_fit(const char *range)
{
	while (*(range += strcspn(range, "0123456789."))) {
		long double number = read_decimal(range, &range);

		if (!(number >= 1 && number <= COORDINATE_MAX))
			return false;
	}
	return true;
}

size_t
region_readings(const char *string, struct region readings[2])
{
	struct name_probe probe = {string, 0};
	const bool quoted = string[0] == '{';
	hts_pos_t start, end;
	int id;

	readings[0] = (struct region){string, strlen(string), 0, REGION_END};
	if (!hts_parse_region(string, &id, &start, &end, accept_name, &probe, 0) || start < 0 ||
	    string[quoted + probe.length] != (quoted ? '}' : ':') ||
	    !coordinates_fit(string + quoted + probe.length))
		return 1;
	readings[!quoted] = (struct region){string + quoted, probe.length, (uint64_t)start,
	    end >= HTS_POS_MAX ? REGION_END : (uint64_t)end};
	return quoted ? 1 : 2;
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
