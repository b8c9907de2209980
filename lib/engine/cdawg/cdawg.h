/*
 * The compact directed acyclic word graph of a text, after Inenaga, Mieno, Arimura, Funakoshi and
 * Fujishige.  It takes space in proportion to its edges, and holds no copy of the text.
 */
#ifndef ENGINE_CDAWG_CDAWG_H
#define ENGINE_CDAWG_CDAWG_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/buffer.h"
#include "io/output.h"
#include "io/source.h"
#include "seq/suffix_order.h"
#include "seq/text.h"
#include "word/report.h"

/* CDAWG_AUTO reverses the text if that saves many edges, or if the forward graph does not fit. */
enum cdawg_direction { CDAWG_AUTO, CDAWG_FORWARD, CDAWG_REVERSE };

/* CDAWG_BY_SAMPLE picks the online method for a small or repetitive text, else the sorted one. */
enum cdawg_method { CDAWG_BY_SAMPLE, CDAWG_ONLINE, CDAWG_SORTED };

/* What counts as one text, for generalized words. */
enum cdawg_labels { CDAWG_UNLABELLED, CDAWG_LABEL_FILES, CDAWG_LABEL_RECORDS };

/* What a graph is a graph of. */
struct cdawg_subject {
	struct alphabet alphabet;
	bool both_strands;
	bool reversed;   /* the graph is that of the text read backwards */
	bool per_record; /* the text is one record, which gives it its name */
	enum cdawg_labels labels;
	const struct layout *layout;
};

struct cdawg_plan {
	enum cdawg_direction direction;
	enum cdawg_method method; /* every method gives the same graph */
	enum cdawg_labels labels;
	bool per_record;
	unsigned threads;
	suffix_orderer *order_suffixes; /* for the sorted method, unless the alphabet is wide */

	/*
	 * Unless this is 0, the online method gives up on a graph that is not worth having: one
	 * with this many edges more than one for every CDAWG_SPARSENESS positions read so far.
	 */
	uint64_t spare_edges;
};

enum { CDAWG_SPARSENESS = 12 };

struct cdawg;

/*
 * Sets `graph` to the graph of `text`.  The text must outlive the graph, unless the graph is used
 * only for matching.  Returns 0 or -1; or 1, with no error recorded, if the graph does not fit:
 * `needed` is then the memory cap that would do, or 0 if none would.
 */
int cdawg_build(
    const struct text *text, const struct cdawg_plan *plan, struct cdawg **graph, uint64_t *needed);

/* Records the error for a graph that `needed` so much, and returns -1. */
int cdawg_refuse(uint64_t needed);

/*
 * Returns the graph of the next stream of `source`, to be used on `threads`; or NULL. A small graph
 * is checked in full.  A large one is made safe to use, and each use checks what it relies on.
 */
struct cdawg *cdawg_read(struct source *source, unsigned threads);

/* Writes `graph`, which was built, to `output`.  Returns 0 or -1. */
int cdawg_write(struct output *output, struct cdawg *graph);

/* Frees `graph`, which may be NULL. */
void cdawg_free(struct cdawg *graph);

/* Checks that `graph` is exactly that of the text it spells.  Returns 0 or -1. */
int cdawg_verify(struct cdawg *graph);

/* Checks a stream of `source` in full, and appends stream-info's `lines`.  Returns 0 or -1. */
int cdawg_describe(struct source *source, struct buffer *lines);

/* Returns what `graph` is a graph of. */
const struct cdawg_subject *cdawg_subject(const struct cdawg *graph);

/* Returns the letters of the text of `graph`, on all strands. */
uint64_t cdawg_letter_count(const struct cdawg *graph);

/* Returns the number of texts of `graph`, or 0 if it has no labels. */
size_t cdawg_text_count(const struct cdawg *graph);

/*
 * Reports the words of `graph` into the current group of `report`.  For labels, text i starts at
 * text_starts[i]; with NULL the texts are the graph's own, and the query's text_count must be their
 * number.  Words are copied from the text, which may have to be restored, only where that is
 * faster than spelling them from the graph and fits the memory budget.  Returns 0 or -1.
 */
int cdawg_emit(struct cdawg *graph, const uint64_t *text_starts, struct report *report);

/* Returns about the most bytes that cdawg_emit needs for `query`, beyond graph and report. */
uint64_t cdawg_emit_memory(const struct cdawg *graph, const struct query *query);

/* Returns whether `query` is answered sooner by restoring the text of `graph` and sorting it. */
bool cdawg_text_is_quicker(const struct cdawg *graph, const struct query *query);

/* Takes the next `count` letters in `codes`, or breaks if that is NULL.  Returns 0 or -1. */
typedef int symbol_sink(void *context, const uint8_t *codes, uint64_t count);

/* Gives `sink` the `count` forward symbols from `position`.  Returns 0 or -1. */
int cdawg_spell(
    struct cdawg *graph, uint64_t position, uint64_t count, symbol_sink *sink, void *context);

/* Makes `text`, fresh from text_init, the text of `graph`.  Returns 0 or -1. */
int cdawg_restore(struct cdawg *graph, struct text *text);

/* Returns the bytes that cdawg_restore takes, with the text. */
uint64_t cdawg_restore_memory(const struct cdawg *graph);

/* Writes the `max_nodes` shortest nodes for Graphviz, titled `name` or NULL. Returns 0 or -1. */
int cdawg_draw(struct cdawg *graph, const char *name, uint64_t max_nodes, struct output *output);

struct cdawg_search;

/* Returns a search in `graph`, which must outlive it, or NULL. cdawg_locate needs `locating`. */
struct cdawg_search *cdawg_search_new(struct cdawg *graph, bool locating);

/* Frees `search`, which may be NULL. */
void cdawg_search_free(struct cdawg_search *search);

/* Sets `count` to the occurrences of `pattern`: `length` codes, at least one.  Returns 0 or -1. */
int cdawg_count(
    struct cdawg_search *search, const uint8_t *pattern, size_t length, uint64_t *count);

/* As cdawg_count, and sets `positions` to their starts, unordered; free them either way. */
int cdawg_locate(struct cdawg_search *search, const uint8_t *pattern, size_t length,
    uint64_t **positions, size_t *count);

/* Returns about the bytes that cdawg_prepare_matching takes. */
uint64_t cdawg_matching_memory(const struct cdawg *graph);

/* Readies `graph` for cdawg_match.  Returns the length of its longest fragment, or -1. */
int64_t cdawg_prepare_matching(struct cdawg *graph);

/*
 * Takes the absent word of `length` letters at position `start` of the target.  Two words of one
 * length have the same `name` exactly if they are equal.  Returns 0, or -1 to stop with an error.
 */
typedef int absent_word_function(void *context, uint64_t start, uint64_t length, uint64_t name);

struct cdawg_target {
	const struct text *text;
	const int32_t *codes; /* by letter code of `text`: the graph's code, or -1 if it has none */
	absent_word_function *function;
	void *context;
};

/*
 * Calls the function of `target` for each minimal absent word of `graph` that occurs within
 * positions [start, end) of the target's text.  Those positions must hold no break.  Safe on any
 * thread.  Returns 0 or -1.
 */
int cdawg_match(
    const struct cdawg *graph, const struct cdawg_target *target, uint64_t start, uint64_t end);

/*
 * Sets `novelty` to the different long k-mers for each letter of `text`, by a seeded sample: 1 for
 * an ordinary genome, and 0.01 for a hundred copies.  It may stop above `enough`.  Returns 0 or -1.
 */
int estimate_novelty(const struct text *text, double enough, double *novelty);

#endif
