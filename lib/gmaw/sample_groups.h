/* Sample groups: the files or records that the table of --groups joins into one text. */
#ifndef GMAW_SAMPLE_GROUPS_H
#define GMAW_SAMPLE_GROUPS_H

#include "base/buffer.h"
#include "io/source.h"
#include "seq/text.h"

/* A member is a file or a record.  An all-zero struct may be freed. */
struct sample_groups {
	size_t members, count;
	uint64_t *starts;    /* by member: its first position */
	uint32_t *of_member; /* its group */
	const char **names;  /* by group; they lie in the layout, `table` or `new_names` */
	const char **files;  /* by group: its file if it is a record on its own, and else NULL */
	struct buffer table;
	struct string_list new_names;
};

/*
 * Fills `groups`, in the order of their first members in `layout`.  A row of `table`, which may be
 * NULL, is the name of a record or file, and then its group.  Each file that no row names is a
 * group of its own, or with `by_record` each record.  Returns 0 or -1.
 */
int sample_groups_init(struct sample_groups *groups, const struct layout *layout, bool by_record,
    struct source *table);

/*
 * Renames, with a warning, those of `groups` that have one name: records become FILE:RECORD, and
 * what still clashes gets its number.  Returns 0 or -1.
 */
int sample_groups_tell_apart(struct sample_groups *groups);

/*
 * Copies `members`, the text of `groups`, to the initialised text `to`, with each group as one
 * part. If `anonymous`, the copy lists no records.  Returns 0 or -1.
 */
int sample_groups_join(const struct sample_groups *groups, const struct text *members,
    bool anonymous, struct text *to);

/* Frees what `groups` holds. */
void sample_groups_free(struct sample_groups *groups);

#endif
