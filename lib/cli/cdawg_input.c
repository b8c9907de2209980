#include "cli/cdawg_input.h"

#include <inttypes.h>

#include "base/machine.h"
#include "cli/texts.h"

struct indexing {
	struct cdawg_plan plan;
	graph_function *function;
	void *context;
};

static int
index_text(void *context, struct text *text, const char *name)
{
	const struct indexing *indexing = context;
	struct cdawg *graph;
	uint64_t needed;
	int result = cdawg_build(text, &indexing->plan, &graph, &needed);

	if (result)
		return result < 0 ? -1 : cdawg_refuse(needed, indexing->plan.memory);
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
	indexing.plan.memory = call->memory;
	int result = text_read(&call->inputs, &call->read, &text);

	if (!result)
		result = indexing.plan.per_record ? texts_each(call, &text, index_text, &indexing)
						  : index_text(&indexing, &text, NULL);
	text_free(&text);
	return result;
}

/* Moves on to an input that has bytes left.  Returns 1, 0 if there is none, or -1. */
static int
next_source(struct inputs *inputs, struct source **source)
{
	for (bool fresh = false;; fresh = true) {
		const uint8_t *data;
		size_t size;
		int found = inputs_current(inputs, source);

		if (found <= 0)
			return found;
		if (source_peek(*source, 1, &data, &size))
			return -1;
		if (size)
			return 1;
		if (fresh)
			warning("%s: the file is empty", source_name(*source));
		inputs_advance(inputs);
	}
}

static int
check_options(const struct invocation *call, const char *file, const struct cdawg_subject *subject)
{
	if (call->circular)
		return fail_usage(
		    "%s: --circular acts on sequence files; put cdawg-extract in between", file);
	if (call->per_record && subject->layout->record_count > 1 &&
	    !(subject->labels == CDAWG_LABEL_RECORDS && call->query.kind == WORD_GENERALIZED))
		return fail_usage("%s: the index pools its records; drop --per-record, or build it "
				  "with that option",
		    file);
	return invocation_check_index(call, file, &subject->alphabet, subject->both_strands);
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

static int
read_graphs(struct invocation *call, struct source *source, graph_function *function, void *context)
{
	int more = 1;

	for (bool first = true; more > 0; first = false) {
		struct cdawg *graph = cdawg_read(source, call->threads);

		if (!graph)
			return -1;
		const struct cdawg_subject *subject = cdawg_subject(graph);
		bool per_record = call->per_record || subject->per_record;

		if (check_options(call, source_name(source), subject) ||
		    (more = next_source(&call->inputs, &source)) < 0 ||
		    function(context, graph,
			per_record || more || !first ? name_of(subject, per_record) : NULL))
			more = -1;
		cdawg_free(graph);
	}
	return more;
}

int
graphs_each(struct invocation *call, graph_function *function, void *context)
{
	enum stream_kind kind = STREAM_NONE;
	struct source *source;
	int found = inputs_current(&call->inputs, &source);

	if (found < 0 || (found && stream_sniff(source, &kind)))
		return -1;
	if (kind == STREAM_CDAWG)
		return read_graphs(call, source, function, context);
	return graphs_build(
	    call, (struct cdawg_plan){.direction = CDAWG_FORWARD}, function, context);
}

uint64_t
graph_emit_need(const struct cdawg *graph, const struct report *report)
{
	enum { WORTH_A_LOOK = 1 << 18 };
	uint64_t bytes = cdawg_emit_memory(graph, report_query(report));

	return bytes < WORTH_A_LOOK
	    ? 0
	    : bytes + report_memory(report_threads(report)) + machine_resident();
}

struct emission {
	const struct invocation *call;
	struct report *report;
};

static int
emit_graph(void *context, struct cdawg *graph, const char *name)
{
	const struct emission *emission = context;
	const struct cdawg_subject *subject = cdawg_subject(graph);
	struct group group = {name, &subject->alphabet, subject->both_strands, subject->layout};
	uint64_t needed = graph_emit_need(graph, emission->report);

	if (needed > emission->call->memory)
		return cdawg_refuse(needed, emission->call->memory);
	if (report_begin_group(emission->report, &group) ||
	    cdawg_emit(graph, NULL, emission->report))
		return -1;
	return report_end_group(emission->report);
}

int
emit_from_cdawg(struct invocation *call, struct report *report)
{
	if (call->engine == ENGINE_SORT)
		return fail_usage("--engine sort reads sequences; put cdawg-extract in between");
	return graphs_each(call, emit_graph, &(struct emission){call, report});
}
