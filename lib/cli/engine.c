#include "cli/engine.h"

#include <stdlib.h>

#include "cdawg/sample.h"
#include "cli/cdawg_input.h"
#include "sort/sort.h"

/* Sorting is quick on any text that is this small, and for words that are this short. */
enum { SMALL_TEXT = 1 << 18, SHORT_WORD = 32 };

/* The graph costs by the new k-mer and sorting by the letter; this is about where they meet. */
#define GRAPH_NOVELTY 0.06

struct engines {
	const struct invocation *call;
	struct sort_engine *sort;
	enum engine noted; /* the last choice that -v has reported */
};

struct engines *
engines_new(const struct invocation *call)
{
	struct engines *engines = memory_zeroed(1, sizeof(*engines));

	if (!engines)
		return NULL;
	engines->call = call;
	if (!(engines->sort = sort_engine_new(call->threads, call->memory))) {
		free(engines);
		return NULL;
	}
	return engines;
}

void
engines_free(struct engines *engines)
{
	if (engines)
		sort_engine_free(engines->sort);
	free(engines);
}

static int
choose_engine(const struct text *text, const struct query *query, enum engine *engine)
{
	struct text_sample sample;

	*engine = ENGINE_SORT;
	if (text->letter_count < SMALL_TEXT || query->max_length <= SHORT_WORD)
		return 0;
	if (sample_text(text, &sample))
		return -1;
	note("a sample of long k-mers: about %.2g%% are new, %.2g%% periodic", 100 * sample.novelty,
	    100 * sample.periodic);
	if (sample.novelty < GRAPH_NOVELTY)
		*engine = ENGINE_CDAWG;
	return 0;
}

/* Returns 0 or -1; or 1, before any word is reported, if it would need `needed` bytes. */
static int
run_on_graph(const struct invocation *call, const struct text *text, const uint64_t *text_starts,
    struct report *report, uint64_t *needed)
{
	struct cdawg_plan plan = {
	    .direction = CDAWG_FORWARD, .threads = call->threads, .memory = call->memory};
	struct cdawg *graph;
	int result = cdawg_build(text, &plan, &graph, needed);

	if (result)
		return result;
	*needed = graph_emit_need(graph, report);
	result = *needed > call->memory ? 1 : cdawg_emit(graph, text_starts, report);
	cdawg_free(graph);
	return result;
}

int
engines_run(struct engines *engines, const struct text *text, const uint64_t *text_starts,
    struct report *report)
{
	const struct invocation *call = engines->call;
	enum engine engine = call->engine;
	uint64_t needed;

	if (engine == ENGINE_AUTO && choose_engine(text, report_query(report), &engine))
		return -1;
	if (engine != engines->noted)
		note("engine: %s", engine == ENGINE_CDAWG ? "cdawg" : "sort");
	engines->noted = engine;
	if (engine == ENGINE_CDAWG) {
		int result = run_on_graph(call, text, text_starts, report, &needed);

		if (result <= 0)
			return result;
		if (call->engine == ENGINE_CDAWG)
			return cdawg_refuse(needed, call->memory);
		note("engine: sort, since the CDAWG does not fit in memory");
		engines->noted = ENGINE_SORT;
	}
	return sort_engine_run(engines->sort, text, text_starts, report);
}
