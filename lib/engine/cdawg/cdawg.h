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

enum cdawg_direction { CDAWG_AUTO, CDAWG_FORWARD, CDAWG_REVERSE };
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
	enum cdawg_method method; /* both give the same graph */
	enum cdawg_labels labels;
	bool per_record;
	unsigned threads;
	uint64_t memory;                /* for the whole process */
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
 * The text must outlive all use of the graph but matching.  Returns 0 or -1; or 1, with no error
 * recorded, if the graph does not fit: `needed` is then an estimate of the bytes that would do, or
 * 0 if none would.
 */
int cdawg_build(
    const struct text *text, const struct cdawg_plan *plan, struct cdawg **graph, uint64_t *needed);

/* Records the error that goes with a result of 1.  Returns -1. */
int cdawg_refuse(uint64_t needed);
#define cdawg_refuse(needed, ...) cdawg_refuse(needed)

/*
 * Reads one stream to its end; the source is then at whatever follows.  A small graph is checked in
 * full.  A large one is made safe to use, and each use checks what it relies on.
 */
struct cdawg *cdawg_read(struct source *source, unsigned threads);

/* For a graph that was built. */
int cdawg_write(struct output *output, struct cdawg *graph);
void cdawg_free(struct cdawg *graph);

/* Checks that the graph is exactly that of the text it spells. */
int cdawg_verify(struct cdawg *graph);

/* Checks one stream in full, and appends what stream-info says of it. */
int cdawg_describe(struct source *source, struct buffer *lines);

const struct cdawg_subject *cdawg_subject(const struct cdawg *graph);

uint64_t cdawg_letter_count(const struct cdawg *graph);

/* The texts of a labelled graph; any other has none.   */
size_t cdawg_text_count(const struct cdawg *graph);

/*
 * Reports the graph's words into the report's current group.  For generalized words, text i is the
 * positions from text_starts[i] to the next start; with NULL the texts are the graph's own, and the
 * query's text_count must be their number.  Short cuts are taken only if they keep the process
 * within `memory` bytes.
 */
int cdawg_emit(struct cdawg *graph, const uint64_t *text_starts, struct report *report);
#define CDAWG_LAST(a, b, c, ...) c
#define cdawg_emit(graph, starts, ...)                                                             \
	cdawg_emit(graph, starts, CDAWG_LAST(0, __VA_ARGS__, __VA_ARGS__, 0))

/* About the most bytes that cdawg_emit needs, beyond the graph and the report. */
uint64_t cdawg_emit_memory(const struct cdawg *graph, const struct query *query);

/*
 * Whether it is quicker to restore the text and sort its suffixes, as it is for a text with few
 * repeats.
 */
bool cdawg_text_is_quicker(const struct cdawg *graph, const struct query *query);

/* Takes the next `count` symbols of a text: letters or, if `codes` is NULL, breaks. */
typedef int symbol_sink(void *context, const uint8_t *codes, uint64_t count);

/* Spells `count` forward positions of the graph's text. */
int cdawg_spell(
    struct cdawg *graph, uint64_t position, uint64_t count, symbol_sink *sink, void *context);

/* Makes `text`, which is fresh from text_init, the text that the graph was built from. */
int cdawg_restore(struct cdawg *graph, struct text *text);

/* The bytes that this takes: the text, and the tables that speed it. */
uint64_t cdawg_restore_memory(const struct cdawg *graph);

/* Writes the graph for Graphviz; of a larger graph, only the `max_nodes` shortest nodes. */
int cdawg_draw(struct cdawg *graph, const char *name, uint64_t max_nodes, struct output *output);

/* Finding patterns in a graph. */

struct cdawg_search;

/* The graph must outlive the search.  Only a search made for `locating` can locate. */
struct cdawg_search *cdawg_search_new(struct cdawg *graph, bool locating);
void cdawg_search_free(struct cdawg_search *search);

/* A pattern is letters' codes, in the text's direction; not empty. */
int cdawg_count(
    struct cdawg_search *search, const uint8_t *pattern, size_t length, uint64_t *count);

/* The positions (see layout.h) where it starts, in no order.  They need free() in any case. */
int cdawg_locate(struct cdawg_search *search, const uint8_t *pattern, size_t length,
    uint64_t **positions, size_t *count);

/* Finding the graph's minimal absent words in another text, by matching statistics. */

/* About the bytes that it takes, beyond the graph. */
uint64_t cdawg_matching_memory(const struct cdawg *graph);

/* Before the first match.   Returns the length of the text's longest fragment, or -1. */
int64_t cdawg_prepare_matching(struct cdawg *graph);

/* `name` is the same for two words of one length exactly if they are equal. */
typedef int absent_word_function(void *context, uint64_t start, uint64_t length, uint64_t name);

struct cdawg_target {
	const struct text *text;
	const int32_t *codes; /* the graph's for each of the text's, or -1 */
	absent_word_function *function;
	void *context;
};

/* Calls the function for each such word within a stretch that has no break.  Safe on any thread. */
int cdawg_match(
    const struct cdawg *graph, const struct cdawg_target *target, uint64_t start, uint64_t end);

/* A quick guess at how repetitive a text is.  The same text always gets the same answer. */

/*
 * Estimates the number of different long k-mers over the number of letters, from a small share of a
 * large text.  An ordinary genome has 1, and a hundred copies of it 0.01.  It stops early, with
 * some value above `enough`, once it has seen that many.
 */
int estimate_novelty(const struct text *text, double enough, double *novelty);

#endif
