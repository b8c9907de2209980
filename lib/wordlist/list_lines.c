/* Reading a list by its layout. */
#include "wordlist/list_layout.h"

#include "wordlist/list_line.h"

static int
next_row(struct list_lines *lines, char **line, size_t *length)
{
	const struct list_layout *layout = &lines->layout;
	char *cells[TABLE_COLUMNS_MAX];
	int more;

	do
		more = source_line(lines->source, line, length);
	while (more > 0 &&
	    (source_location(lines->source).number <= layout->title_lines ||
		line_is_filler(*line)));
	if (more <= 0 || **line == '>' || strlen(*line) < *length)
		return more;
	if (line_split(*line, layout->separator, cells) <= layout->column ||
	    !*cells[layout->column])
		return fail_at(source_location(lines->source),
		    "column %u, which holds the words, is empty", layout->column + 1);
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
