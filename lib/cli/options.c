/* Parsing a command line by a table of options. */
#include "cli/options.h"

#include <bsd/string.h>
#include <ctype.h>
#include <getopt.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/decimal.h"
#include "cli/command.h"

/* getopt_long returns this plus an option's index. */
enum { LONG_OPTION = 256 };

static bool
commas_part_thousands(const char *value)
{
	while ((value = strchr(value, ',')))
		if (strspn(++value, "0123456789") != 3)
			return false;
	return true;
}

int
parse_number(const char *option, const char *value, uint64_t least, uint64_t most, uint64_t *number)
{
	const char *end;
	const long double read = read_decimal(value, &end);

	if (isdigit((unsigned char)*value) && !*end && isalnum((unsigned char)end[-1]) &&
	    tolower((unsigned char)end[-1]) != 'e' && commas_part_thousands(value) &&
	    read >= least && read <= most && read == floorl(read)) {
		*number = (uint64_t)read;
		return 0;
	}
	if (most == UINT64_MAX)
		return fail_usage(
		    "%s: '%s' is not a whole number from %" PRIu64 " up", option, value, least);
	return fail_usage("%s: '%s' is not a whole number from %" PRIu64 " to %" PRIu64, option,
	    value, least, most);
}

static int
parse_real(const char *option, const char *value, double *number)
{
	char *end;

	*number = strtod(value, &end);
	if (end == value || *end || !isfinite(*number))
		return fail_usage("%s: '%s' is not a number", option, value);
	return 0;
}

static int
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
parse_choice(const char *option, const char *value, const char *const *choices, unsigned *choice)
{
	char list[256] = "";

	for (*choice = 0; choices[*choice]; ++*choice) {
		if (!strcmp(value, choices[*choice]))
			return 0;
		strlcat(list, *list ? ", " : "", sizeof(list));
		strlcat(list, choices[*choice], sizeof(list));
	}
	return fail_usage("%s: '%s' is not one of %s", option, value, list);
}

static int
parse_share(const char *option, const char *value, double *share)
{
	char *end;
	double number = strtod(value, &end);
	bool percent = strcmp(end, "%") == 0;

	*share = percent ? number / 100 : number;
	if (end == value || (*end && !percent) || !(*share >= 0 && *share <= 1))
		return fail_usage(
		    "%s: '%s' is not a share from 0 to 1, or from 0%% to 100%%", option, value);
	return 0;
}

static int
set_number(const struct option_spec *spec, const char *option, const char *value)
{
	uint64_t number;

	if (parse_number(option, value, spec->least, spec->most ? spec->most : UINT64_MAX, &number))
		return -1;
	if (spec->number)
		*spec->number = number;
	else
		*spec->small_number = (unsigned)number;
	return 0;
}

static int
set_option(const struct option_spec *spec, struct invocation *call, const char *value)
{
	char option[64];

	snprintf(option, sizeof(option), "--%s", spec->name);
	if (spec->given)
		*spec->given = true;
	if (spec->number || spec->small_number)
		return set_number(spec, option, value);
	if (spec->size)
		return parse_size(option, value, spec->size);
	if (spec->real)
		return parse_real(option, value, spec->real);
	if (spec->share)
		return parse_share(option, value, spec->share);
	if (spec->choices)
		return parse_choice(option, value, spec->choices, spec->choice);
	if (spec->list)
		return string_list_add(spec->list, value);
	if (spec->parse || spec->add)
		return (spec->parse ? spec->parse : spec->add)(call, value);
	if (spec->choice)
		*spec->choice = (unsigned)spec->least;
	else if (spec->string)
		*spec->string = value;
	else
		*spec->flag = true;
	return 0;
}

static int
refuse_option(const struct command *command, int code, const char *argument)
{
	char letter[] = {'-', (char)optopt, '\0'};
	const char *option = optopt && optopt < LONG_OPTION ? letter : argument;

	if (code == ':')
		return fail_usage("%s needs a value; see %s -h", option, command->name);
	if (optopt >= LONG_OPTION)
		return fail_usage("%s: this option takes no value", option);
	return fail_usage("unknown option %s; see %s -h", option, command->name);
}

int
options_parse(struct option_table *table, struct invocation *call, int argc, char **argv)
{
	struct option long_options[OPTIONS_MAX + 1] = {0};
	char letters[2 * OPTIONS_MAX + 2] = ":", *end = letters + 1;
	const struct option_spec *by_code[LONG_OPTION + OPTIONS_MAX] = {0}, *spec;

	for (size_t i = 0; i < table->count; i++) {
		by_code[LONG_OPTION + i] = spec = &table->specs[i];
		long_options[i] =
		    (struct option){spec->name, spec->argument != NULL, NULL, LONG_OPTION + (int)i};
		if (spec->letter) {
			by_code[(unsigned char)spec->letter] = spec;
			*end++ = spec->letter;
			if (spec->argument)
				*end++ = ':';
		}
	}
	for (int code; (code = getopt_long(argc, argv, letters, long_options, NULL)) != -1;) {
		if (!(spec = by_code[code]))
			return refuse_option(call->command, code, argv[optind - 1]);
		if (set_option(spec, call, spec->argument ? optarg : spec->name))
			return -1;
		const size_t i = (size_t)(spec - table->specs);

		if (spec->argument && table->values[i] && strcmp(table->values[i], optarg) != 0)
			table->replaced[i] = table->values[i];
		table->values[i] = optarg;
	}
	return 0;
}

/* Nobody means two bounds or two numbers of threads, and scripts override those by repeating. */
static bool
both_could_be_meant(const struct option_spec *spec)
{
	if (spec->section == SECTION_RESOURCES)
		return spec->set == OPTIONS_SHARD;
	return !spec->list && !spec->add && spec->set != OPTIONS_WIDTH &&
	    strncmp(spec->name, "min-", 4) != 0 && strncmp(spec->name, "max-", 4) != 0;
}

void
options_warn_of_repeats(const struct option_table *table)
{
	for (size_t i = 0; i < table->count; i++)
		if (table->replaced[i] && both_could_be_meant(&table->specs[i]))
			warning("--%s takes one value, so '%s' replaces '%s'", table->specs[i].name,
			    table->values[i], table->replaced[i]);
}

void
options_free(const struct option_table *table)
{
	for (size_t i = 0; i < table->count; i++)
		if (table->specs[i].list)
			free(table->specs[i].list->items);
}
