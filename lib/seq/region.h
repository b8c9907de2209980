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

/* Orders the region's name against another, as strcmp would. */
int region_compare_name(const struct region *region, const char *name, size_t length);

/* Where an interval lies: its record, its first position in the text, and its coordinates. */
struct stretch {
	size_t record;
	uint64_t position, start, end;
};

/* Finds records by name.  Of several with one name, it takes the first that holds the start. */
struct record_index {
	const struct layout *layout;
	size_t *by_name;
};

/* The layout must outlive the records, which may be freed even if this fails. */
int record_index_init(struct record_index *records, const struct layout *layout);
void record_index_free(struct record_index *records);

/*
 * Returns 1; 0, with no error recorded, if no record has the name; or -1.  A start outside the
 * record is an error.  An end past the record's is moved back, with a warning.
 */
int record_index_region(
    const struct record_index *records, const char *string, struct stretch *stretch);

/*
 * For BED.  The interval may be empty, and its end is not checked: the stretch ends at the record's
 * end at the latest.  For FOUND_OUTSIDE it is the whole first record with the name.  No outcome
 * records an error.
 */
enum finding { FOUND_NO_NAME, FOUND_OUTSIDE, FOUND_INSIDE };
enum finding record_index_interval(
    const struct record_index *records, const struct region *interval, struct stretch *stretch);

#endif
