/* Regions as samtools writes them, and their places among the records of texts. */
#ifndef SEQ_REGION_H
#define SEQ_REGION_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "seq/layout.h"

#define REGION_END UINT64_MAX

/* From 0 and half open.  The name is part of a longer string. */
struct region {
	const char *name;
	size_t name_length;
	uint64_t start, end;
};

/*
 * Parses `string`: NAME, NAME:FROM, NAME:FROM-TO or NAME:-TO, from 1 and inclusive; a name may be
 * in braces.  Names may hold colons, so there can be two `readings`, with the whole string as a
 * name first.  Returns their number.
 */
size_t region_readings(const char *string, struct region readings[2]);

/* Records the error that no reading of the region `string` names a record.  Returns -1. */
int region_unknown(const char *string);

/* Records the error that both readings of the region `string` name a record.  Returns -1. */
int region_ambiguous(const char *string);

/*
 * Checks `region`, a reading of `string`, against `record`.  Returns -1 if it starts outside, and
 * else 0, with a warning if it ends outside.
 */
int region_check(const char *string, const struct region *region, const struct record *record);

/* Where a region lies: its first position in a text, and its coordinates in its record. */
struct locus {
	size_t text; /* in the order of record_index_add */
	const struct record *record;
	const char *name;
	uint64_t position, start, end;
};

/* Returns the locus of the whole of number `record` in `layout`. */
struct locus locus_of_record(const struct layout *layout, size_t record);

/* Takes a `locus` for the caller whose `context` it is.  Returns 0 or -1. */
typedef int locus_function(void *context, const struct locus *locus);

struct named_record {
	const char *name;
	const struct record *record;
	size_t text, file;
};

/* The records of some texts, by name.  An all-zero struct is empty. */
struct record_index {
	struct named_record *records;
	size_t count, capacity, texts, files;
	bool sorted, warned_of_end, warned_of_namesakes;
};

/* The records that share a name, in the order of their files and then their own. */
struct namesakes {
	const struct named_record *first, *end;
};

/* Adds the records of `layout`, which must outlive `index`.  Returns 0 or -1. */
int record_index_add(struct record_index *index, const struct layout *layout);

/* Frees what `index` holds. */
void record_index_free(struct record_index *index);

/* Returns the records of `index` that have the name in `region`, which may be none. */
struct namesakes record_index_find(struct record_index *index, const struct region *region);

/* Returns the record of `index` that is called `name`; NULL if there is none, or several. */
const struct record *record_index_sole(struct record_index *index, const char *name);

/*
 * Calls `function` with `context` for the locus of the region `string` in every file of `index`
 * that has its name; of namesakes in a file, it takes the first that holds the start.  See
 * region_check for its ends.  Returns 1; 0, with no error recorded, if no record has the name; or
 * -1.
 */
int record_index_region(
    struct record_index *index, const char *string, locus_function *function, void *context);

/*
 * As record_index_region, for the `interval` in the line of BED at `where`.  An unknown name is an
 * error.  Returns 0 or -1.
 */
int record_index_interval(struct record_index *index, const struct place *interval,
    struct location where, locus_function *function, void *context);

#endif
