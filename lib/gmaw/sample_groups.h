/* The texts of a run: its files, its records, or groups of them that a table names. */
#ifndef GMAW_SAMPLE_GROUPS_H
#define GMAW_SAMPLE_GROUPS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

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
 * Without a table, each file is a group, or with `by_record` each record.  A row of a table is the
 * name of a record or of a file, and then its group; what no row names is a group as before.  The
 * groups are in the order of their first members.
 */
int sample_groups_init(struct sample_groups *groups, const struct layout *layout, bool by_record,
    struct source *table);
void sample_groups_free(struct sample_groups *groups);

#endif
