/* Finding patterns in a graph. */
#ifndef ENGINE_CDAWG_SEARCH_H
#define ENGINE_CDAWG_SEARCH_H

#include <stddef.h>
#include <stdint.h>

#include "engine/cdawg/cdawg.h"

struct cdawg_search;

/* The graph must outlive the search.  Only a search made for `locating` can locate. */
struct cdawg_search *cdawg_search_new(struct cdawg *graph, bool locating);
void cdawg_search_free(struct cdawg_search *search);

/* Both are safe on any thread.  A pattern is letters' codes, in the text's direction; not empty. */
int cdawg_count(
    const struct cdawg_search *search, const uint8_t *pattern, size_t length, uint64_t *count);

/* The positions (see layout.h) where it starts, in no order.  They need free() in any case. */
int cdawg_locate(const struct cdawg_search *search, const uint8_t *pattern, size_t length,
    uint64_t **positions, size_t *count);

#endif
