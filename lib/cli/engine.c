/* Chooses between the k-mer, sorting and CDAWG engines, and falls back when one does not fit. */
#include "cli/engine.h"

#include <stdlib.h>

#include "cli/cdawg_input.h"
#include "engine/bucket/bucket.h"
#include "engine/cdawg/cdawg.h"
#include "engine/kmer/kmer.h"

/* Sorting is quick on any text that is this small, and for words that are this short. */
enum { SMALL_TEXT = 1 << 18, SHORT_WORD = 32 };

/* The graph costs by the new k-mer and sorting by the letter; this is about where they meet. */
#define GRAPH_NOVELTY 0.006

/* A first copy brings under two edges a letter; far more means tandem repeats, or reads. */
enum { EDGES_A_NEW_KMER = 4, SPARE_EDGES = 1 << 16 };

/* The program, its reader, and two batches. */
enum { STREAMING_MEMORY = 24 << 20 };

bool
kmer_bitmap_fits(
    const struct invocation *call, const struct text *text, uint64_t depth, uint64_t beside)
{
	return depth <= KMER_INDEX_BITS / text->bits &&
	    kmer_set_memory(text->bits, (unsigned)depth, call->threads) + STREAMING_MEMORY +
		report_memory(call->threads) + beside <=
	    budget_cap();
}

/* The size read so far plays no part, as a pipe could change it, and so the words' order. */
bool
kmers_suit(const struct invocation *call, const struct text *text, const struct query *query)
{
	return call->engine == ENGINE_AUTO && query->kind == WORD_ABSENT && !call->per_record &&
	    !call->circular && !query->needs.positions && !query->needs.counts &&
	    !alphabet_is_open(&text->alphabet) &&
	    query->max_length <= KMER_QUICK_BITS / text->bits &&
	    kmer_bitmap_fits(call, text, query->max_length, 0);
}

struct engines {
	const struct invocation *call;
	struct bucket_engine *bucket;
	enum engine noted; /* the last choice that -v has reported */
};

struct engines *
engines_new(const struct invocation *call)
{
	struct engines *engines = memory_zeroed(1, sizeof(*engines));

	if (!engines)
		return NULL;
	engines->call = call;
	if (!(engines->bucket = bucket_engine_new(call->threads))) {
		free(engines);
		return NULL;
	}
	return engines;
}

void
engines_free(struct engines *engines)
{
	if (engines)
		bucket_engine_free(engines->bucket);
	free(engines);
}

/* Sets the engine and, for the graph, the terms on which it is tried. */
static int
choose_engine(const struct text *text, const struct query *query, enum engine *engine,
    struct cdawg_plan *plan)
{
	double novelty;

	*engine = ENGINE_BUCKET;
	if (text->letter_count < SMALL_TEXT || query->max_length <= SHORT_WORD)
		return 0;
	if (estimate_novelty(text, GRAPH_NOVELTY, &novelty))
		return -1;
	if (novelty >= GRAPH_NOVELTY)
		return 0;
	verbose("about %.2f%% of the long k-mers are new, by a sample", 100 * novelty);
	*engine = ENGINE_CDAWG;
	plan->method = CDAWG_ONLINE;
	plan->spare_edges =
	    SPARE_EDGES + (uint64_t)(EDGES_A_NEW_KMER * novelty * (double)text_span(text));
	return 0;
}

/* Returns 0 or -1; or 1, before any word is reported, if it would need `needed` bytes. */
static int
run_on_graph(const struct cdawg_plan *plan, const struct text *text, const uint64_t *text_starts,
    struct report *report, uint64_t *needed)
{
	struct cdawg *graph;
	int result = cdawg_build(text, plan, &graph, needed);

	/* Listing the words of an ordinary genome takes up to half as much again as building. */
	*needed += *needed / 2;
	if (result)
		return result;
	*needed = graph_emit_need(graph, report);
	result = *needed > budget_cap() ? 1 : cdawg_emit(graph, text_starts, report);
	cdawg_free(graph);
	return result;
}

int
engines_run(struct engines *engines, const struct text *text, const uint64_t *text_starts,
    struct report *report)
{
	const struct invocation *call = engines->call;
	enum engine engine = call->engine;
	struct cdawg_plan plan = graph_plan(call);
	const bool wide = alphabet_is_wide(&text->alphabet);
	uint64_t needed;

	/* A graph counts the occurrences in both rounds of a circle. */
	if (text->layout.circular && report_query(report)->needs.counts)
		engine = ENGINE_BUCKET;
	if (wide && engine == ENGINE_BUCKET)
		return fail_usage("%s takes at most %d different letters, and the text has %u",
		    call->engine == ENGINE_BUCKET ? "--engine sort" : "--circular with counts",
		    NARROW_LETTERS, text->alphabet.size);
	if (wide)
		engine = ENGINE_CDAWG;
	else if (report_query(report)->places || report_query(report)->owners)
		engine = ENGINE_BUCKET;
	if (engine == ENGINE_AUTO && choose_engine(text, report_query(report), &engine, &plan))
		return -1;
	if (engine != engines->noted)
		verbose("engine: %s", engine == ENGINE_CDAWG ? "cdawg" : "sort");
	engines->noted = engine;
	if (engine == ENGINE_CDAWG) {
		int result = run_on_graph(&plan, text, text_starts, report, &needed);

		if (result <= 0)
			return result;
		if (call->engine == ENGINE_CDAWG || wide)
			return cdawg_refuse(needed);
		verbose("engine: sort, since the CDAWG %s",
		    needed ? "does not fit in memory" : "grows too fast");
		engines->noted = ENGINE_BUCKET;
	}
	return bucket_engine_run(engines->bucket, text, text_starts, report);
}

int
engines_find_unique(struct engines *engines, const struct text *text, const struct query *query,
    struct unique_places *places)
{
	const struct invocation *call = engines->call;
	struct query marking = *query;

	marking.kind = WORD_RARE;
	marking.min_count = marking.max_count = 1;
	marking.canonical = false;
	marking.shard = (struct shard){0, 1};
	marking.places = places;
	struct report *report = unique_places_init(places, text)
	    ? NULL
	    : report_open(call->output, &marking,
		  (struct output_form){.type = output_type_named("count")}, call->threads);
	bool failed = !report ||
	    report_begin_group(report,
		&(struct group){NULL, &text->alphabet, text->both_strands, &text->layout, 0}) ||
	    engines_run(engines, text, NULL, report);

	report_free(report);
	if (!failed)
		unique_places_close(places);
	return failed ? -1 : 0;
}
