/* Reads the table of --groups, and assigns each file or record to its sample group. */
#include "gmaw/sample_groups.h"

#include <ctype.h>
#include <stdlib.h>

#include "base/escape.h"
#include "base/memory.h"
#include "wordlist/list_line.h"

#define NO_GROUP UINT32_MAX

struct row {
	const char *member, *group;
	uint64_t line;
	struct row *leader; /* the one row of its group that holds the group's number */
	uint32_t number;
	size_t part;     /* 1 + the first file that it names or has a record of; 0 for none */
	bool in_several; /* it does so in another file too */
};

struct rows {
	struct row *items;
	size_t count, capacity;
	const char *file;
	uint64_t first_line;
	bool blank_noted; /* a group with a blank in it has been warned of */
};

static bool
is_utf8(const char *line, size_t length)
{
	uint32_t symbol;

	for (size_t at = 0, size; at < length; at += size)
		if (!(size = utf8_decode((const uint8_t *)line + at, length - at, &symbol)))
			return false;
	return true;
}

/*
 * Appends a row's member and group to `names`, each with a NUL.  The group is all of the `count`
 * `cells` but the first: where blanks part the columns, they may also be within its name.
 */
static int
append_names(struct rows *rows, struct buffer *names, char *const *cells, size_t count,
    struct location where)
{
	const size_t group = names->size + strlen(cells[0]) + 1;

	for (size_t i = 0; i < count; i++)
		if (buffer_format(names, "%s%c", cells[i], i == 0 || i + 1 == count ? '\0' : ' '))
			return -1;
	if (count > 2 && !rows->blank_noted)
		warning_at(where,
		    "the group is taken to be '%s'; part the columns with tabs if that is several",
		    (const char *)names->data + group);
	rows->blank_noted |= count > 2;
	return 0;
}

/* The names go to `names` one after the other, and the rows get their pointers later. */
static int
read_rows(struct rows *rows, struct buffer *names, struct source *table)
{
	char *line, *cells[TABLE_COLUMNS_MAX], separator = 0;
	size_t length;
	int more;

	while ((more = source_line(table, &line, &length)) > 0) {
		if (strlen(line) < length)
			return fail_at(
			    source_location(table), "binary data, where a table should be");
		if (line[0] == '#' || strncmp(line, "sep=", 4) == 0 || !line[strspn(line, " \t,;")])
			continue;
		if (!is_utf8(line, length))
			return fail_at(source_location(table),
			    "not valid UTF-8; save the table as that, or convert it with iconv");
		for (const char *next = "\t,; "; !separator && *next; next++)
			separator = strchr(line, *next) ? *next : 0;
		const size_t count = separator ? line_split(line, separator, cells) : 0;

		if (count < 2 || !*cells[0] || !*cells[1])
			return fail_at(source_location(table),
			    "a row needs the name of a file or record, and then its group");
		if (RESERVE(rows->items, rows->capacity, rows->count + 1) ||
		    append_names(
			rows, names, cells, separator == ' ' ? count : 2, source_location(table)))
			return -1;
		rows->items[rows->count++] =
		    (struct row){.line = source_location(table).number, .number = NO_GROUP};
	}
	if (more < 0 || rows->count == 0)
		return more < 0 ? -1 : fail("%s: the table of groups has no rows", rows->file);
	const char *next = (const char *)names->data;

	for (struct row *row = rows->items; row < rows->items + rows->count; row++) {
		row->member = next;
		row->group = next += strlen(next) + 1;
		next += strlen(next) + 1;
	}
	rows->first_line = rows->items[0].line;
	return 0;
}

static int
by_member(const void *a, const void *b)
{
	return strcmp(((const struct row *)a)->member, ((const struct row *)b)->member);
}

/* Returns the next letter of `*name` in lower case, and a space for a no-break space. */
static int
next_loosely(const char **name)
{
	if (!(*name)[strspn(*name, ".")])
		return 0;
	if (strncmp(*name, "\xc2\xa0", 2) != 0)
		return tolower((uint8_t) * (*name)++);
	*name += 2;
	return ' ';
}

/* Ignores case, final full stops and the kind of space, by which one group may be typed two ways.
 */
static int
compare_loosely(const char *a, const char *b)
{
	for (;;) {
		const int first = next_loosely(&a), second = next_loosely(&b);

		if (first != second || !first)
			return first - second;
	}
}

static int
by_group(const void *first, const void *second)
{
	const char *a = (*(struct row *const *)first)->group,
		   *b = (*(struct row *const *)second)->group;
	const int order = compare_loosely(a, b);

	return order ? order : strcmp(a, b);
}

/* Sets the leaders of `rows`, which are sorted by group, and warns of groups named alike. */
static void
choose_leaders(struct row *const *rows, size_t count, const char *file)
{
	for (size_t i = 0; i < count; i++) {
		const char *group = rows[i]->group, *before = i ? rows[i - 1]->group : NULL;

		rows[i]->leader =
		    before && strcmp(before, group) == 0 ? rows[i - 1]->leader : rows[i];
		if (before && rows[i]->leader == rows[i] && compare_loosely(before, group) == 0)
			warning_at((struct location){file, "line", rows[i]->line},
			    "'%s' and '%s' are taken as two groups", group, before);
	}
}

static int
sort_rows(struct rows *rows)
{
	size_t kept = 1;

	qsort(rows->items, rows->count, sizeof(*rows->items), by_member);
	for (const struct row *row = rows->items + 1; row < rows->items + rows->count; row++)
		if (by_member(row, &rows->items[kept - 1]) != 0)
			rows->items[kept++] = *row;
		else if (strcmp(row->group, rows->items[kept - 1].group) != 0)
			return fail_at(((struct location){rows->file, "line", row->line}),
			    "'%s' is in another group already; a row has a name and then its group",
			    row->member);
	struct row **sorted = memory_alloc(rows->count = kept, sizeof(struct row *));

	if (!sorted)
		return -1;
	for (size_t i = 0; i < kept; i++)
		sorted[i] = &rows->items[i];
	qsort(sorted, kept, sizeof(struct row *), by_group);
	choose_leaders(sorted, kept, rows->file);
	free(sorted);
	return 0;
}

static struct row *
find_row(const struct rows *rows, const char *name, size_t part)
{
	struct row *row = rows->count ? bsearch(&(struct row){.member = name}, rows->items,
					    rows->count, sizeof(*row), by_member)
				      : NULL;

	if (row && !row->part)
		row->part = part + 1;
	if (row && row->part != part + 1)
		row->in_several = true;
	return row;
}

/* `number` is the group's, or NO_GROUP if it has had no member. */
static void
add_member(struct sample_groups *groups, uint64_t start, const char *name, uint32_t *number)
{
	if (*number == NO_GROUP)
		groups->names[ *number = (uint32_t)groups->count++] = name;
	groups->starts[groups->members] = start;
	groups->of_member[groups->members++] = *number;
}

/* Adds the members of one file.  Returns the first of their names that no row has, or NULL. */
static const char *
add_file(struct sample_groups *groups, const struct rows *rows, const struct layout *layout,
    size_t part, bool by_record)
{
	const char *file = layout_name(layout, layout->parts[part].name), *unlisted = NULL;
	const size_t first = layout->parts[part].first_record,
		     end = part + 1 < layout->part_count ? layout->parts[part + 1].first_record
							 : layout->record_count;
	struct row *of_file = find_row(rows, file, part);
	uint32_t file_number = NO_GROUP;

	if (!of_file && strrchr(file, '/'))
		of_file = find_row(rows, strrchr(file, '/') + 1, part);
	if (first == end && !by_record)
		add_member(groups, layout->parts[part].start, of_file ? of_file->group : file,
		    of_file ? &of_file->leader->number : &file_number);
	for (size_t i = first; i < end; i++) {
		const struct record *record = &layout->records[i];
		const char *own = layout_name(layout, record->name), *name = by_record ? own : file;
		struct row *row = find_row(rows, own, part);
		uint32_t number = NO_GROUP;

		if (row || (row = of_file)) {
			add_member(groups, record->start, row->group, &row->leader->number);
			continue;
		}
		add_member(groups, record->start, name, by_record ? &number : &file_number);
		groups->files[groups->count - 1] =
		    by_record && layout->part_count > 1 ? file : NULL;
		unlisted = unlisted ? unlisted : name;
	}
	return unlisted;
}

/* Fails for a row that names nothing, unless it is the first, which may be titles. */
static int
check_rows(const struct rows *rows)
{
	for (const struct row *row = rows->items; row < rows->items + rows->count; row++)
		if (!row->part && (row->line != rows->first_line || rows->count == 1))
			return fail_at(((struct location){rows->file, "line", row->line}),
			    "no file or record is named '%s'", row->member);
	for (const struct row *row = rows->items; row < rows->items + rows->count; row++)
		if (row->in_several) {
			warning_at((struct location){rows->file, "line", row->line},
			    "'%s' is a name in several inputs, and all of them go to '%s'",
			    row->member, row->group);
			break;
		}
	return 0;
}

static int
assign(struct sample_groups *groups, const struct rows *rows, const struct layout *layout,
    bool by_record)
{
	const size_t most = layout->record_count + layout->part_count;
	const char *unlisted = NULL;

	if (most >= NO_GROUP)
		return fail("there are more than 2^32 records; give fewer");
	if (!(groups->starts = memory_alloc(most, sizeof(*groups->starts))) ||
	    !(groups->of_member = memory_alloc(most, sizeof(*groups->of_member))) ||
	    !(groups->names = memory_alloc(most, sizeof(*groups->names))) ||
	    !(groups->files = memory_zeroed(most, sizeof(*groups->files))))
		return -1;
	for (size_t part = 0; part < layout->part_count; part++) {
		const char *name = add_file(groups, rows, layout, part, by_record);

		unlisted = unlisted ? unlisted : name;
	}
	if (rows->count && check_rows(rows))
		return -1;
	if (rows->count && unlisted)
		warning("%s: each %s that it leaves out is a text of its own; the first is '%s'",
		    rows->file, by_record ? "record" : "file", unlisted);
	return 0;
}

int
sample_groups_init(
    struct sample_groups *groups, const struct layout *layout, bool by_record, struct source *table)
{
	struct rows rows = {.file = table ? source_name(table) : NULL};

	*groups = (struct sample_groups){0};
	bool failed = (table && (read_rows(&rows, &groups->table, table) || sort_rows(&rows))) ||
	    assign(groups, &rows, layout, by_record);

	free(rows.items);
	return failed ? -1 : 0;
}
