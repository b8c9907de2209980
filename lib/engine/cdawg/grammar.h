/* Spelling a node's string from the CDAWG grammar, in time linear in its length (Lemma 3). */
#ifndef ENGINE_CDAWG_GRAMMAR_H
#define ENGINE_CDAWG_GRAMMAR_H

#include "engine/cdawg/graph.h"

/* One thread's work space.  It starts all zero; release `rests` with free(). */
struct derivation {
	_Alignas(CACHE_LINE) struct range *rests; /* of the rules that have been begun */
	size_t capacity;
};

/* Before the first spelling. */
int graph_need_grammar(struct cdawg *graph);

/* Optional: much spelling is faster if the unary chains are all skipped beforehand, in order. */
void grammar_find_shortcuts(struct cdawg *graph);

/*
 * Writes `count` letters of the node's longest string, as the graph reads it, from letter `skip`.
 * Skipping needs the offsets.  Safe on any thread.
 */
int grammar_spell(const struct cdawg *graph, struct derivation *derivation, uint32_t node,
    uint64_t skip, uint64_t count, uint8_t *codes);

#endif
