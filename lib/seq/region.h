/* Regions as samtools writes them, and their places among a text's records. */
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
 * NAME, NAME:FROM, NAME:FROM-TO or NAME:-TO, from 1 and inclusive; a name may be in braces.  Names
 * may hold colons, so there can be two readings.  Returns their number; the whole name comes first.
 */
size_t region_readings(const char *string, struct region readings[2]);

/* The errors for a region of which no reading, or both, name a record.  Each is -1. */
int region_unknown(const char *string);
int region_ambiguous(const char *string);

/*
 * For a region that starts, or only ends, outside a record from `start` to `end`.  The first is -1.
 */
int region_outside(const char *string, const struct region *region, uint64_t start, uint64_t end);
void region_warn_of_end(const char *string, uint64_t end);

/* Orders the region's name against another, as strcmp would. */
int region_compare_name(const struct region *region, const char *name, size_t length);

/* Where a region lies: its first position in a text, and its coordinates in its record. */
struct locus {
	size_t text; /* in the order of record_index_add */
	const struct record *record;
	const char *name;
	uint64_t position, start, end;
};

struct locus locus_of_record(const struct layout *layout, size_t record);

typedef int locus_function(void *context, const struct locus *locus);

/* The records of some texts, by name.  An all-zero struct is empty. */
struct record_index {
	struct named_record *records;
	size_t count, capacity, texts, files;
	bool sorted, warned_of_end, warned_of_namesakes;
};

/* The layout must outlive the index. */
int record_index_add(struct record_index *index, const struct layout *layout);
void record_index_free(struct record_index *index);

/* The record with this name; NULL if there is none, or several. */
const struct record *record_index_sole(struct record_index *index, const char *name);

/*
 * Each calls the function once for every file that has the record; of a file's records with one
 * name, it takes the first that holds the start.  A start that none holds is an error, and an end
 * past the record's is moved back, with a warning.
 *
 * The first is for --region.  It returns 1; 0, with no error recorded, if no record has the name;
 * or -1.  The second is for a line of BED, where an unknown name is an error.
 */
int record_index_region(
    struct record_index *index, const char *string, locus_function *function, void *context);
int record_index_interval(struct record_index *index, const struct place *interval,
    struct location where, locus_function *function, void *context);

#endif
