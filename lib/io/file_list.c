/* Gathers file names from the operands and from lists. */
#include "io/file_list.h"

#include <ctype.h>
#include <stdlib.h>
#include <unistd.h>

#include "io/source.h"

static int
read_names(struct buffer *names, struct source *list, bool is_standard_input)
{
	const size_t before = names->size;
	char *line;
	size_t length;
	int more;

	while ((more = source_line(list, &line, &length)) > 0) {
		if (strlen(line) < length || line[0] == '>')
			return fail_at(source_location(list),
			    "this is no file name; --files-from takes a list with a name a line");
		/* Blanks at the end are a slip, unless there is such a file. */
		while (length > 0 && isblank((unsigned char)line[length - 1]) && access(line, F_OK))
			line[--length] = '\0';
		if (is_standard_input && strcmp(line, "-") == 0)
			return fail_at(source_location(list), "standard input cannot serve twice");
		if (length > 0 && buffer_append(names, line, length + 1))
			return -1;
	}
	if (more == 0 && names->size == before)
		return fail(
		    "%s: the list names no file; did the command before fail?", source_name(list));
	return more;
}

int
file_list_gather(
    struct file_list *files, char *const *operands, size_t count, const struct string_list *lists)
{
	for (size_t i = 0; i < count; i++)
		if (string_list_add(&files->paths, operands[i]))
			return -1;
	for (size_t i = 0; i < lists->count; i++) {
		struct source *list = source_open(lists->items[i], 1);
		int result =
		    list ? read_names(&files->names, list, strcmp(lists->items[i], "-") == 0) : -1;

		source_close(list);
		if (result)
			return -1;
	}
	for (size_t at = 0; at < files->names.size;
	     at += strlen((char *)files->names.data + at) + 1)
		if (string_list_add(&files->paths, (char *)files->names.data + at))
			return -1;
	return 0;
}

void
file_list_free(struct file_list *files)
{
	free(files->paths.items);
	buffer_free(&files->names);
}
