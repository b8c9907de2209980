/*
 * Applies --region to input of any format.  The records that the regions name are set aside as
 * they are read; at the end of each file the regions are cut from them, in the order given.
 */
#ifndef SEQIO_REGION_FILTER_H
#define SEQIO_REGION_FILTER_H

#include "seq/region.h"
#include "seq/text.h"

struct region_filter;

/*
 * Returns a filter for the regions in `list`, or NULL.  With `pooled`, what is cut from all files
 * waits for region_filter_finish, so as to come in the order of the regions.
 */
struct region_filter *region_filter_new(const struct string_list *list, bool pooled);

/* Frees `filter`, which may be NULL. */
void region_filter_free(struct region_filter *filter);

/* Returns the text in which `filter` sets records aside.  The caller gives it its alphabet. */
struct text *region_filter_text(struct region_filter *filter);

/* Forgets the records that `filter` has set aside. */
void region_filter_clear(struct region_filter *filter);

/*
 * Returns whether a region of `filter` has this `name`, of `length` bytes.  If so, `hull` becomes
 * the least interval that holds all such regions.
 */
bool region_filter_wants(
    struct region_filter *filter, const char *name, size_t length, struct region *hull);

/*
 * Appends the regions of the records that `filter` has set aside to `to`, adds their number to
 * `count`, sets `letters` to that of their letters, and forgets the records.  Returns 0 or -1.
 */
int region_filter_cut(
    struct region_filter *filter, struct text *to, uint64_t *count, uint64_t *letters);

/* Adds `count` gap symbols to `filter`'s open record, for its coordinates.  Returns 0 or -1. */
int region_filter_add_gap(struct region_filter *filter, uint64_t count);

/*
 * Checks the regions of `filter` against a `reference` in the header of alignments, whose end is 0
 * if that is not known.  Returns 0 or -1.
 */
int region_filter_note_reference(struct region_filter *filter, const struct region *reference);

/* Returns whether `filter` takes a read at `place`, whose name is NULL if the read has none. */
bool region_filter_overlaps(struct region_filter *filter, const struct region *place);

/* Returns whether `filter` takes reads that have no place: by the region * or the region . */
bool region_filter_wants_unplaced(struct region_filter *filter);

/*
 * After the last file: returns -1 if a region of `filter` was ambiguous or named nothing, else 0.
 * If `found` is not NULL, the latter is no error, and the regions that named something are flagged.
 */
int region_filter_check(const struct region_filter *filter, bool *found);

/* Appends to `to` what has waited in a pooled `filter`.  Returns 0 or -1. */
int region_filter_finish(struct region_filter *filter, struct text *to);

#endif
