/* Reads or builds the graphs of a command's inputs, and lists their words. */
#include "cli/cdawg_input.h"

#include "base/budget.h"
#include "engine/bucket/bucket.h"

struct indexing {
	struct cdawg_plan plan;
	graph_function *function;
	void *context;
};

struct cdawg_plan
graph_plan(const struct invocation *call)
{
	return (struct cdawg_plan){
	    CDAWG_FORWARD, .threads = call->threads, .order_suffixes = order_suffixes};
}

static int
index_text(void *context, struct text *text, const char *name)
{
	const struct indexing *indexing = context;
	struct cdawg *graph;
	uint64_t needed;
	int result = cdawg_build(text, &indexing->plan, &graph, &needed);

	if (result)
		return result < 0 ? -1 : cdawg_refuse(needed);
	result = indexing->function(indexing->context, graph, name);
	cdawg_free(graph);
	return result;
}

int
graphs_build(
    struct invocation *call, struct cdawg_plan plan, graph_function *function, void *context)
{
	struct indexing indexing = {plan, function, context};
	struct text text;

	indexing.plan.per_record = call->per_record && !plan.labels;
	indexing.plan.threads = call->threads;
	indexing.plan.order_suffixes = order_suffixes;
	int result = text_read_as(&call->inputs, &call->read,
	    (struct read_plan){.coordinates = call->query.needs.positions,
		.files_apart = plan.labels == CDAWG_LABEL_FILES},
	    &text);

	if (!result)
		result = indexing.plan.per_record ? text_each_record(&text, index_text, &indexing)
						  : index_text(&indexing, &text, NULL);
	text_free(&text);
	return result;
}

struct cdawg *
graph_read(const struct invocation *call, struct source *source)
{
	struct cdawg *graph = cdawg_read(source, call->threads);

	if (graph &&
	    invocation_check_index(call, source_name(source), &cdawg_subject(graph)->alphabet,
		cdawg_subject(graph)->both_strands)) {
		cdawg_free(graph);
		return NULL;
	}
	return graph;
}

static int
check_options(const struct invocation *call, const char *file, const struct cdawg_subject *subject)
{
	if (call->circular)
		return fail_usage(
		    "%s: --circular acts on sequence files; put cdawg-extract in between", file);
	if (call->per_record && subject->layout->record_count > 1)
		return fail_usage("%s: the index pools its records; drop --per-record, or build it "
				  "with that option",
		    file);
	return 0;
}

/* The name of the text's first file; or of its first record, if that says more. */
static const char *
name_of(const struct cdawg_subject *subject, bool per_record)
{
	const struct layout *layout = subject->layout;
	const char *file = layout_name(layout, layout->parts[0].name);

	return layout->record_count && (per_record || !strcmp(file, STANDARD_INPUT))
	    ? layout_name(layout, layout->records[0].name)
	    : file;
}

struct graph_visit {
	struct invocation *call;
	graph_function *function;
	void *context;
	size_t count;
};

static int
visit_graph(void *context, const struct input *input)
{
	struct graph_visit *visit = context;
	struct invocation *call = visit->call;
	struct input next;

	if (visit->count++ == 0 && input->kind != STREAM_CDAWG)
		return graphs_build(call, (struct cdawg_plan){.direction = CDAWG_FORWARD},
		    visit->function, visit->context);
	struct cdawg *graph = graph_read(call, input->source);

	if (!graph)
		return -1;
	const struct cdawg_subject *subject = cdawg_subject(graph);
	bool per_record = call->per_record || subject->per_record;
	int more = check_options(call, source_name(input->source), subject)
	    ? -1
	    : inputs_peek(&call->inputs, &next);
	bool failed = more < 0 ||
	    visit->function(visit->context, graph,
		per_record || more || visit->count > 1 ? name_of(subject, per_record) : NULL);

	cdawg_free(graph);
	return failed ? -1 : 0;
}

int
graphs_each(struct invocation *call, graph_function *function, void *context)
{
	return inputs_each(
	    &call->inputs, visit_graph, &(struct graph_visit){call, function, context, 0});
}

uint64_t
graph_emit_need(const struct cdawg *graph, const struct report *report)
{
	enum { WORTH_A_LOOK = 1 << 18 };
	uint64_t bytes = cdawg_emit_memory(graph, report_query(report));

	return bytes < WORTH_A_LOOK ? 0
				    : bytes + report_memory(report_threads(report)) + budget_used();
}

struct graph_emission {
	const struct invocation *call;
	struct report *report;
};

static int
emit_from_text(const struct invocation *call, struct cdawg *graph, struct report *report)
{
	struct bucket_engine *engine = bucket_engine_new(call->threads);
	struct text text = {0};

	verbose("engine: sort, on the text of the graph");
	bool failed = !engine || text_init(&text) || cdawg_restore(graph, &text) ||
	    bucket_engine_run(engine, &text, NULL, report);

	text_free(&text);
	bucket_engine_free(engine);
	return failed ? -1 : 0;
}

static int
emit_graph(void *context, struct cdawg *graph, const char *name)
{
	enum { SORTING_BYTES = 16 << 20 };
	const struct graph_emission *emission = context;
	const struct cdawg_subject *subject = cdawg_subject(graph);
	struct group group = {name, &subject->alphabet, subject->both_strands, subject->layout, 0};
	const bool by_text = emission->call->engine == ENGINE_AUTO &&
	    cdawg_text_is_quicker(graph, report_query(emission->report));
	const uint64_t needed = by_text
	    ? budget_used() + cdawg_restore_memory(graph) + SORTING_BYTES
	    : graph_emit_need(graph, emission->report);

	if (needed > budget_cap())
		return cdawg_refuse(needed);
	if (report_begin_group(emission->report, &group) ||
	    (by_text ? emit_from_text(emission->call, graph, emission->report)
		     : cdawg_emit(graph, NULL, emission->report)))
		return -1;
	return report_end_group(emission->report);
}

int
emit_from_cdawg(struct invocation *call, struct report *report)
{
	if (call->engine == ENGINE_BUCKET)
		return fail_usage("--engine sort reads sequences; put cdawg-extract in between");
	return graphs_each(call, emit_graph, &(struct graph_emission){call, report});
}
