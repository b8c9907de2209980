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

struct selection;

struct selection *selection_new(const char *const *regions, size_t count);
void selection_free(struct selection *selection);

/* Where the wanted records go.  The caller gives it its alphabet. */
struct text *selection_text(struct selection *selection);

/* Whether a region names this record; if so, `hull` is the least interval that holds them all. */
bool selection_wants(
    const struct selection *selection, const char *name, size_t length, struct region *hull);

/* Appends the regions of the records set aside, and forgets those.  Adds their number to `count`.
 */
int selection_cut(struct selection *selection, struct text *to, uint64_t *count);

/* For alignments: whether a region overlaps this interval of a reference, which thereby exists. */
bool selection_overlaps(struct selection *selection, const struct region *interval);

/* After the last file: an error if a region named nothing. */
int selection_check(const struct selection *selection);

#endif
