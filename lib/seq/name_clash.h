/*
 * Warns once if two files have a record of one name, since printed places cannot tell them apart.
 */
#ifndef SEQ_NAME_CLASH_H
#define SEQ_NAME_CLASH_H

#include "seq/dictionary.h"
#include "seq/layout.h"

/*
 * The names met so far, up to a bound on memory that assemblies stay within.  It starts all zero.
 */
struct name_clash {
	struct dictionary *names;
	size_t size;              /* about the bytes that they take */
	size_t file;              /* the one at hand */
	int count, first_of_file; /* names are numbered as they come */
	bool warned;
};

/* Notes a record `name` in the file number `file`, which must not descend.  Returns 0 or -1. */
int name_clash_note(struct name_clash *clash, const char *name, size_t file);

/* Releases what `clash` holds. */
void name_clash_free(struct name_clash *clash);

/* Does the same for all the records of `layout`, whose parts are the files.  Returns 0 or -1. */
int name_clash_check(const struct layout *layout);

#endif
