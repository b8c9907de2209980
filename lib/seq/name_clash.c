/* Finds a record name that two files share. */
#include "seq/name_clash.h"

#include <string.h>

#include "base/error.h"

enum { NAMES_MEMORY = 2 << 20, BYTES_BESIDE_NAME = 24 };

int
name_clash_note(struct name_clash *clash, const char *name, size_t file)
{
	const struct letter key = {(const uint8_t *)name, strlen(name)};

	if (file != clash->file)
		clash->first_of_file = clash->count;
	clash->file = file;
	if (clash->warned || (!clash->first_of_file && clash->size > NAMES_MEMORY))
		return 0;
	if (!clash->names && !(clash->names = dictionary_new()))
		return -1;
	const int number = dictionary_find(clash->names, key);

	if (number >= 0 && number < clash->first_of_file) {
		warning(
		    "two files have a record named '%s', and the output cannot tell them apart; "
		    "rename the records, or run on each file alone",
		    name);
		clash->warned = true;
	}
	if (number >= 0 || clash->size > NAMES_MEMORY)
		return 0;
	clash->size += key.size + BYTES_BESIDE_NAME;
	clash->count++;
	return dictionary_add(clash->names, key) < 0 ? -1 : 0;
}

void
name_clash_free(struct name_clash *clash)
{
	dictionary_release(clash->names);
}

int
name_clash_check(const struct layout *layout)
{
	struct name_clash clash = {0};
	bool failed = false;

	for (size_t i = 0, part = 0; layout->part_count > 1 && !failed && i < layout->record_count;
	     i++) {
		while (part + 1 < layout->part_count && layout->parts[part + 1].first_record <= i)
			part++;
		failed =
		    name_clash_note(&clash, layout_name(layout, layout->records[i].name), part);
	}
	name_clash_free(&clash);
	return failed ? -1 : 0;
}
