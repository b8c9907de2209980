/* The checks of a stored graph that come short of cdawg_verify. */
#ifndef ENGINE_CDAWG_VERIFY_H
#define ENGINE_CDAWG_VERIFY_H

#include "engine/cdawg/graph.h"

/* Reads each array once, in order: every number is in range, and every walk comes to an end. */
int verify_ranges(const struct cdawg *graph);

/* Fills the graph's children and offsets, side by side; and if asked checks its counts. */
int graph_need_paths(struct cdawg *graph, bool check_counts);

#endif
