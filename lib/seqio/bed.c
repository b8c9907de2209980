/* Parses BED as people and spreadsheets write it, and formats its columns. */
#include "seqio/bed.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

#include "base/escape.h"

enum { BED_COLUMNS = 3 };

/* Cuts the spaces, and the quotes that R and spreadsheets add, from around a field. */
static char *
trim_field(char *start, char *end)
{
	while (start < end && *start == ' ')
		start++;
	while (start < end && end[-1] == ' ')
		end--;
	if (end - start >= 2 && *start == '"' && end[-1] == '"') {
		start++;
		end--;
	}
	*end = '\0';
	return start;
}

/* Tabs part the columns if there are two, so that an empty one shows; else any blanks do. */
static void
split_fields(char *line, char *fields[BED_COLUMNS])
{
	bool tabbed = strchr(line, '\t') != strrchr(line, '\t');

	for (unsigned i = 0; i < BED_COLUMNS; i++) {
		if (!tabbed)
			line += strspn(line, " \t");
		char *end = tabbed ? strchrnul(line, '\t') : line + strcspn(line, " \t");
		char *next = *end ? end + 1 : end;

		fields[i] = trim_field(line, end);
		line = next;
	}
}

static bool
is_title(const char *field)
{
	return isalpha((unsigned char)*field) && strcmp(field, "NA") != 0 &&
	    strcasecmp(field, "NaN") != 0;
}

static bool
starts_with_word(const char *field, const char *word)
{
	size_t length = strlen(word);

	return strncmp(field, word, length) == 0 && (field[length] == '\0' || field[length] == ' ');
}

static int
parse_coordinate(const struct bed_reader *reader, const char *field, uint64_t *coordinate)
{
	const char *digit = field;

	for (*coordinate = 0; *digit >= '0' && *digit <= '9'; digit++)
		if (__builtin_mul_overflow(*coordinate, 10, coordinate) ||
		    __builtin_add_overflow(*coordinate, *digit - '0', coordinate))
			return fail_at(source_location(reader->source),
			    "coordinate %.40s is too large", field);
	if (!*field)
		return fail_at(source_location(reader->source), "%s",
		    "BED needs a name, a start and an end, parted by tabs");
	if (*digit)
		return fail_at(source_location(reader->source),
		    "'%.40s' is not a coordinate; write it in digits only", field);
	return 0;
}

int
bed_read(struct bed_reader *reader, struct place *interval)
{
	char *line, *fields[BED_COLUMNS];
	size_t length;
	int result = source_line(reader->source, &line, &length);

	if (result <= 0)
		return result < 0 ? -1 : BED_END;
	if (memchr(line, '\0', length))
		return fail_at(
		    source_location(reader->source), "%s", "a NUL byte; this is not a BED file");
	if (!line[strspn(line, " \t")])
		return BED_OTHER;
	split_fields(line, fields);
	if (*fields[0] == '#')
		return BED_OTHER;
	if (!isdigit((unsigned char)*fields[1]) &&
	    (starts_with_word(fields[0], "track") || starts_with_word(fields[0], "browser")))
		return BED_OTHER;
	bool first = !reader->past_header;

	reader->past_header = true;
	if (first && is_title(fields[1]) && is_title(fields[2]))
		return BED_OTHER;
	*interval = (struct place){.name = fields[0]};
	if (parse_coordinate(reader, fields[1], &interval->start) ||
	    parse_coordinate(reader, fields[2], &interval->end))
		return -1;
	if (interval->start > interval->end)
		return fail_at(source_location(reader->source),
		    "the interval is reversed: it starts at %s and ends at %s", fields[1],
		    fields[2]);
	return BED_INTERVAL;
}

int
bed_append_interval(struct buffer *to, const struct place *place)
{
	if (escape_append(to, place->name, ESCAPE_NAME) || buffer_byte(to, '\t') ||
	    buffer_decimal(to, place->start) || buffer_byte(to, '\t') ||
	    buffer_decimal(to, place->end))
		return -1;
	return buffer_byte(to, '\t');
}

int
bed_append_strand(struct buffer *to, uint64_t score, const struct place *place)
{
	return buffer_byte(to, '\t') || buffer_decimal(to, score)
	    ? -1
	    : buffer_string(to, place->reverse ? "\t-\n" : "\t+\n");
}
