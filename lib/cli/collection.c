#include "cli/collection.h"

#include <stdlib.h>

#include "cli/engine.h"

int
read_sole_graph(struct invocation *call, struct cdawg **graph)
{
	enum stream_kind kind;
	struct source *source;
	const uint8_t *rest;
	size_t size;

	*graph = NULL;
	if (inputs_current(&call->inputs, &source) <= 0 || stream_sniff(source, &kind))
		return -1;
	if (kind != STREAM_CDAWG)
		return 0;
	if (!(*graph = cdawg_read(source, call->threads)) || source_peek(source, 1, &rest, &size))
		return -1;
	if (size)
		return fail("%s: more follows the CDAWG; build one graph of all the sequences",
		    source_name(source));
	const struct cdawg_subject *subject = cdawg_subject(*graph);

	if (invocation_check_index(
		call, source_name(source), &subject->alphabet, subject->both_strands))
		return -1;
	inputs_advance(&call->inputs);
	return 0;
}

static int
adopt_graph(const struct invocation *call, struct collection *collection)
{
	const struct cdawg_subject *subject = cdawg_subject(collection->graph);

	if (call->inputs.count > 1)
		return fail_usage("a CDAWG must be the only input; build one of all the texts with "
				  "cdawg-build --label");
	if (subject->labels == CDAWG_UNLABELLED)
		return fail("the CDAWG has no labels; build it with cdawg-build --label");
	if (call->per_record && subject->labels != CDAWG_LABEL_RECORDS)
		return fail_usage(
		    "the CDAWG's texts are files; drop --per-record, or build it with that");
	if (call->circular || call->engine == ENGINE_SORT)
		return fail_usage(
		    "%s needs the sequences, not a CDAWG; put cdawg-extract in between",
		    call->circular ? "--circular" : "--engine sort");
	collection->group =
	    (struct group){NULL, &subject->alphabet, subject->both_strands, subject->layout};
	collection->count = cdawg_text_count(collection->graph);
	collection->by_record = subject->labels == CDAWG_LABEL_RECORDS;
	return 0;
}

static int
read_sequences(struct invocation *call, struct collection *collection)
{
	struct text *text = &collection->text;
	const struct layout *layout = &text->layout;
	uint64_t shortest = UINT64_MAX;

	if (text_read(&call->inputs, &call->read, text) ||
	    (call->circular && text_make_circular(text, &shortest)))
		return -1;
	call->query.max_length = min_u64(call->query.max_length, shortest);
	collection->group = (struct group){NULL, &text->alphabet, text->both_strands, layout};
	collection->by_record = call->per_record;
	collection->count = call->per_record ? layout->record_count : layout->part_count;
	if (!(collection->starts = memory_alloc(collection->count, sizeof(*collection->starts))))
		return -1;
	for (size_t i = 0; i < collection->count; i++)
		collection->starts[i] =
		    call->per_record ? layout->records[i].start : layout->parts[i].start;
	return 0;
}

int
collection_read(struct invocation *call, struct collection *collection)
{
	*collection = (struct collection){0};
	call->read.anonymous =
	    !call->per_record && !call->circular && call->query.format != FORMAT_WITNESS;
	if (read_sole_graph(call, &collection->graph) ||
	    (collection->graph ? adopt_graph(call, collection) : read_sequences(call, collection)))
		return -1;
	call->query.text_count = collection->count;
	for (size_t i = 0; i < collection->count; i++)
		verbose("text %zu is %s", i + 1, collection_name(collection, i));
	return 0;
}

void
collection_free(struct collection *collection)
{
	cdawg_free(collection->graph);
	text_free(&collection->text);
	free(collection->starts);
}

const char *
collection_name(const struct collection *collection, size_t text)
{
	const struct layout *layout = collection->group.layout;

	return layout_name(
	    layout, collection->by_record ? layout->records[text].name : layout->parts[text].name);
}

int
collection_compare(
    const struct invocation *call, const struct collection *collection, struct report *report)
{
	if (report_begin_group(report, &collection->group))
		return -1;
	if (collection->graph)
		return cdawg_emit(collection->graph, NULL, report);
	struct engines *engines = engines_new(call);
	int result =
	    engines ? engines_run(engines, &collection->text, collection->starts, report) : -1;

	engines_free(engines);
	return result;
}
