/*
 * Tables that follow from the graph, each in a pass or two over it.  Those that are returned are by
 * node, and are released with free().
 */
#ifndef ENGINE_CDAWG_DERIVE_H
#define ENGINE_CDAWG_DERIVE_H

#include "engine/cdawg/graph.h"

/* The number of fragments that each node's strings end, and that its longest string starts. */
uint32_t *derive_fragment_ends(const struct cdawg *graph);
uint32_t *derive_fragment_starts(const struct cdawg *graph);

/* The occurrences; for the root, the letters. */
uint64_t *derive_counts(const struct cdawg *graph);

/* The set of texts that hold each node, in 64-bit words.  See cdawg_emit for `text_starts`. */
uint64_t *derive_labels(const struct cdawg *graph, const uint64_t *text_starts, size_t text_count);

/* A position where each node's longest string starts.  Needs the offsets. */
uint64_t *derive_positions(const struct cdawg *graph);

/* The Weiner links, hard and soft: the edges of the reversed text's graph. */
int derive_left_extensions(const struct cdawg *graph, uint64_t *count);

/* Fills graph->offsets, unless that has been done.  Checks that each rule is as wide as its node.
 */
int graph_need_offsets(struct cdawg *graph);

#endif
