/* Reading a list by its layout. */
#include "wordlist/list_layout.h"

#include "wordlist/list_line.h"

/* Cuts up a `row` from the separator after its first cell, and returns the number of `cells`. */
static size_t
split_rest(char *row, char *cells[TABLE_COLUMNS_MAX])
{
	row += strspn(row, " \"");
	char *separator = strpbrk(row, strchr(row, '\t') ? "\t" : strpbrk(row, ",;") ? ",;" : " ");

	return separator ? line_split(separator + 1, *separator, cells) : 0;
}

void
list_lines_read_titles(struct list_lines *lines, char *header)
{
	const char separator = lines->layout.separator;
	char *cells[TABLE_COLUMNS_MAX];

	lines->titles =
	    separator ? line_split(header, separator, cells) : split_rest(header, cells);
	for (lines->count_column = 0; lines->count_column < lines->titles &&
	     !cell_is_count_title(cells[lines->count_column]);)
		lines->count_column++;
}

/* Returns the count among a row's `size` `cells`, or NULL.  R gives row names no title. */
static const char *
count_among(const struct list_lines *lines, char *const *cells, size_t size)
{
	const size_t column = lines->count_column + (lines->layout.column && size > lines->titles);

	if (lines->count_column == lines->titles)
		return lines->layout.drops || (lines->layout.column && lines->titles) ? "" : NULL;
	return column < size && *cells[column] ? cells[column] : NULL;
}

const char *
list_lines_note(struct list_lines *lines, char *line, size_t word_end)
{
	static const char padding[] = "\t ,;\"";
	char *cells[TABLE_COLUMNS_MAX];

	if (lines->layout.separator)
		return lines->count_cell;
	if (lines->titles)
		return count_among(lines, cells, split_rest(line, cells));
	char *note = line + word_end + strspn(line + word_end, padding);

	for (char *end = note + strlen(note); end > note && strchr(padding, end[-1]);)
		*--end = '\0';
	return *note ? note : NULL;
}

/* Cuts the word out of a table's next row. */
static int
next_row(struct list_lines *lines, char **line, size_t *length)
{
	const struct list_layout *layout = &lines->layout;
	char *cells[TABLE_COLUMNS_MAX];
	int more;

	while ((more = source_line(lines->source, line, length)) > 0 &&
	    (source_location(lines->source).number <= layout->title_lines || line_is_filler(*line)))
		if (!line_is_filler(*line))
			list_lines_read_titles(lines, *line);
	if (more <= 0 || **line == '>' || strlen(*line) < *length)
		return more;
	const size_t size = line_split(*line, layout->separator, cells);

	if (size <= layout->column || !*cells[layout->column])
		return fail_at(source_location(lines->source),
		    "column %u, which holds the words, is empty", layout->column + 1);
	lines->count_cell = count_among(lines, cells, size);
	*line = cells[layout->column];
	*length = strlen(*line);
	return 1;
}

static int
hand_over(struct buffer *held, char **line, size_t *length)
{
	if (buffer_byte(held, '\0'))
		return -1;
	*line = (char *)held->data;
	*length = held->size - 1;
	held->size = 0;
	return 1;
}

/* A record's letters come as one line; the header that ended them waits for the next call. */
static int
next_of_record(struct list_lines *lines, char **line, size_t *length)
{
	int more;

	if (lines->next_header.size)
		return hand_over(&lines->next_header, line, length);
	while ((more = source_line(lines->source, line, length)) > 0 && **line != '>') {
		while (*length > 0 && (*line)[*length - 1] == ' ')
			--*length;
		if (**line != ';' && buffer_append(&lines->word, *line, *length))
			return -1;
	}
	if (more < 0 || lines->word.size == 0)
		return more;
	if (more > 0 && buffer_append(&lines->next_header, *line, *length))
		return -1;
	return hand_over(&lines->word, line, length);
}

int
list_lines_next(struct list_lines *lines, char **line, size_t *length)
{
	if (lines->layout.wrapped)
		return next_of_record(lines, line, length);
	return lines->layout.separator ? next_row(lines, line, length)
				       : source_line(lines->source, line, length);
}

void
list_lines_free(struct list_lines *lines)
{
	buffer_free(&lines->word);
	buffer_free(&lines->next_header);
}
