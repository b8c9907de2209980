#include "cli/values.h"

#include <ctype.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include <bsd/string.h>

#include "base/error.h"

int
parse_number(const char *option, const char *value, uint64_t least, uint64_t most, uint64_t *number)
{
	char *end;

	errno = 0;
	*number = strtoull(value, &end, 10);
	if (isdigit((unsigned char)*value) && !*end && !errno && *number >= least &&
	    *number <= most)
		return 0;
	if (most == UINT64_MAX)
		return fail_usage(
		    "%s: '%s' is not a whole number from %" PRIu64 " up", option, value, least);
	return fail_usage("%s: '%s' is not a whole number from %" PRIu64 " to %" PRIu64, option,
	    value, least, most);
}

int
parse_real(const char *option, const char *value, double *number)
{
	char *end;

	*number = strtod(value, &end);
	if (end == value || *end || !isfinite(*number))
		return fail_usage("%s: '%s' is not a number", option, value);
	return 0;
}

int
parse_size(const char *option, const char *value, uint64_t *bytes)
{
	static const char units[] = "KMGT";
	char *end;
	double size = strtod(value, &end);
	const char *unit = *end ? strchr(units, toupper((unsigned char)*end)) : NULL;

	if (unit) {
		size = ldexp(size, 10 * (int)(unit - units + 1));
		end++;
		if (!strcasecmp(end, "B") || !strcasecmp(end, "iB"))
			end += strlen(end);
	}
	if (!isdigit((unsigned char)*value) || *end || size < 1 || size > 0x1p62)
		return fail_usage("%s: '%s' is not a size such as 500M or 2G", option, value);
	*bytes = (uint64_t)size;
	return 0;
}

int
parse_choice(const char *option, const char *value, const char *const *choices, size_t count)
{
	char list[256] = "";

	for (size_t i = 0; i < count; i++) {
		if (!choices[i])
			continue;
		if (!strcmp(value, choices[i]))
			return (int)i;
		if (*list)
			strlcat(list, ", ", sizeof(list));
		strlcat(list, choices[i], sizeof(list));
	}
	return fail_usage("%s: '%s' is not one of %s", option, value, list);
}
