/* Sample groups: the files or records that the table of --groups joins into one text. */
#ifndef GMAW_SAMPLE_GROUPS_H
#define GMAW_SAMPLE_GROUPS_H

#include "base/buffer.h"
#include "io/source.h"
#include "seq/layout.h"

/* A member is a file or a record.  An all-zero struct may be freed. */
struct sample_groups {
	size_t members, count;
	uint64_t *starts;    /* by member: its first position */
	uint32_t *of_member; /* its group */
	const char **names;  /* by group; they lie in the layout, or in `table` */
	struct buffer table;
};

/*
 * Fills `groups`, in the order of their first members in `layout`.  A row of `table`, which may be
 * NULL, is the name of a record or file, and then its group.  Each file that no row names is a
 * group of its own, or with `by_record` each record.  Returns 0 or -1.
 */
int sample_groups_init(struct sample_groups *groups, const struct layout *layout, bool by_record,
    struct source *table);

/* Frees what `groups` holds. */
void sample_groups_free(struct sample_groups *groups);

#endif
