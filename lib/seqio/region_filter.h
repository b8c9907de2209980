/*
 * Applies --region to input of any format.  The records that the regions name are set aside as
 * they are read; at the end of each file the regions are cut from them, in the order given.
 */
#ifndef SEQIO_REGION_FILTER_H
#define SEQIO_REGION_FILTER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "seq/region.h"
#include "seq/text.h"

struct region_filter;

/* With `pooled`, the regions of all files wait for region_filter_finish, to come in their order. */
struct region_filter *region_filter_new(const struct string_list *list, bool pooled);
void region_filter_free(struct region_filter *filter);

/* Where the wanted records go.  The caller gives it its alphabet. */
struct text *region_filter_text(struct region_filter *filter);
void region_filter_clear(struct region_filter *filter);

/* Whether a region names this record; if so, `hull` is the least interval that holds them all. */
bool region_filter_wants(
    const struct region_filter *filter, const char *name, size_t length, struct region *hull);

/*
 * Appends the regions of the records set aside, and forgets those.  Adds their number to `count`.
 */
int region_filter_cut(struct region_filter *filter, struct text *to, uint64_t *count);

/* The letters that the last cut gave. */
uint64_t region_filter_letters(const struct region_filter *filter);

/* Appends symbols to the open record that have coordinates, but are left out when it is cut. */
int region_filter_add_gap(struct region_filter *filter, uint64_t count);

/* For alignments: a reference of the header, whose end is 0 if that is not known. */
int region_filter_note_reference(struct region_filter *filter, const struct region *reference);

/* Whether a region overlaps a read's place, or is * for a read that has none, or . for any. */
bool region_filter_overlaps(struct region_filter *filter, const struct region *place);
bool region_filter_wants_unplaced(const struct region_filter *filter);

/*
 * After the last file: an error if a region named nothing, unless `found` is there to mark those
 * that did.
 */
int region_filter_check(const struct region_filter *filter, bool *found);
int region_filter_finish(struct region_filter *filter, struct text *to);

#endif
