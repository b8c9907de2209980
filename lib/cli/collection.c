/* Reads the texts that gmaw-diff and gmaw-dist compare, and runs an engine over them. */
#include "cli/collection.h"

#include <stdlib.h>

#include "cli/cdawg_input.h"
#include "cli/engine.h"
#include "engine/bucket/bucket.h"

enum {
	MEMBER_BYTES = 96,     /* for the tables of a file or record, in all steps but the totals */
	SPARE_BYTES = 16 << 20 /* for an engine's work on a small text */
};

static int
ignore_rows(void *context, const struct suffix_rows *rows, unsigned thread, struct buffer *to)
{
	(void)context, (void)rows, (void)thread, (void)to;
	return 0;
}

/*
 * What sorting takes depends on the text's repeats, which only the engine's census finds.  So the
 * bytes are set aside and the engine is started: unless the text is small, it refuses with the sum.
 */
int
refuse_before_sorting(const struct text *text, unsigned threads, uint64_t bytes, const char *what)
{
	budget_set_aside((int64_t)(min_u64(bytes, INT64_MAX / 2) + SPARE_BYTES));
	if (text &&
	    order_suffixes(text, threads,
		&(struct suffix_consumer){.encode = ignore_rows, .together = 2 * TEXT_ROOM_MAX}))
		return -1;
	return budget_refuse(budget_used(), what, "give fewer texts");
}

static int
read_graph(struct invocation *call, struct source *source, struct collection *collection)
{
	struct input next;

	inputs_warn_of_empty(&call->inputs);
	if (!(collection->graph = graph_read(call, source)))
		return -1;
	const struct cdawg_subject *subject = cdawg_subject(collection->graph);
	int more = inputs_peek(&call->inputs, &next);

	if (more < 0)
		return -1;
	inputs_warn_of_empty(&call->inputs);
	if (more)
		return fail_usage("a CDAWG must be the only input; build one of all the texts with "
				  "cdawg-build --label");
	if (subject->labels == CDAWG_UNLABELLED)
		return fail("the CDAWG has no labels; build it with cdawg-build --label");
	if (call->per_record && subject->labels != CDAWG_LABEL_RECORDS)
		return fail_usage(
		    "the CDAWG's texts are files; drop --per-record, or build it with that");
	if (call->circular || call->engine == ENGINE_BUCKET)
		return fail_usage(
		    "%s needs the sequences, not a CDAWG; put cdawg-extract in between",
		    call->circular ? "--circular" : "--engine sort");
	collection->group =
	    (struct group){NULL, &subject->alphabet, subject->both_strands, subject->layout, 0};
	collection->count = cdawg_text_count(collection->graph);
	collection->by_record = subject->labels == CDAWG_LABEL_RECORDS;
	return 0;
}

/* Warns of records with no letter.  The reader warns only of such files. */
static void
warn_of_bare_records(const struct text *text)
{
	const struct layout *layout = &text->layout;
	const char *first = NULL;
	size_t count = 0;

	for (size_t i = 0; i < layout->record_count; i++) {
		const uint64_t start = layout->records[i].start,
			       end = start + layout->records[i].length;

		if (text_next_letter(text, start, end) < end)
			continue;
		verbose("record '%s' has no letter", layout_name(layout, layout->records[i].name));
		first = count++ ? first : layout_name(layout, layout->records[i].name);
	}
	if (count)
		warning(
		    "%zu of the records are left with no letter; the first is '%s' (-v lists all)",
		    count, first);
}

static int
list_starts(struct collection *collection)
{
	const struct layout *layout = collection->group.layout;

	if (!(collection->starts = memory_alloc(collection->count, sizeof(*collection->starts))))
		return -1;
	for (size_t i = 0; i < collection->count; i++)
		collection->starts[i] =
		    collection->by_record ? layout->records[i].start : layout->parts[i].start;
	return 0;
}

/* Refuses unless there is room for the tables of the members of `text`, and for its `copies`. */
static int
check_members(const struct invocation *call, const struct text *text, unsigned copies)
{
	const struct layout *layout = &text->layout;
	const uint64_t bytes = (layout->record_count + layout->part_count) *
		(MEMBER_BYTES + call->threads * sizeof(uint64_t)) +
	    copies * (layout->size * (text->bits + 1) / 8);

	return budget_fits(bytes)
	    ? 0
	    : refuse_before_sorting(text, call->threads, bytes, "the list of records");
}

int
read_sample_groups(struct invocation *call, const char *groups_path, struct read_plan plan,
    struct text *text, struct sample_groups *groups)
{
	struct source *table = NULL;

	if (groups_path && strcmp(groups_path, "-") == 0 &&
	    inputs_from_standard_input(&call->inputs))
		return fail_usage("standard input cannot serve twice; name the sequences' files");
	plan.anonymous = !call->per_record && !groups_path;
	plan.files_apart = true;
	const bool failed = (groups_path && !(table = source_open(groups_path, 1))) ||
	    text_read_as(&call->inputs, &call->read, plan, text) ||
	    check_members(call, text, groups_path != NULL) ||
	    sample_groups_init(groups, &text->layout, call->per_record, table);

	source_close(table);
	return failed ? -1 : 0;
}

/* Makes `text` of the inputs, with each sample group as one part. */
static int
read_joined(
    struct invocation *call, const char *groups_path, struct read_plan plan, struct text *text)
{
	struct sample_groups groups = {0};
	struct text members = {0};
	const bool failed = read_sample_groups(call, groups_path, plan, &members, &groups) ||
	    text_init(text) || sample_groups_join(&groups, &members, !call->circular, text);

	sample_groups_free(&groups);
	text_free(&members);
	return failed ? -1 : 0;
}

static int
read_sequences(struct invocation *call, const char *groups_path, struct collection *collection)
{
	struct text *text = &collection->text;
	const struct layout *layout = &text->layout;
	const struct read_plan plan = {
	    .anonymous = !call->per_record && !call->circular && !call->form.type->needs.positions,
	    .coordinates = call->form.type->needs.positions,
	    .files_apart = !call->per_record};

	if ((groups_path ? read_joined(call, groups_path, plan, text)
			 : text_read_as(&call->inputs, &call->read, plan, text)) ||
	    (call->circular && text_make_circular(text)))
		return -1;
	collection->group = (struct group){NULL, &text->alphabet, text->both_strands, layout, 0};
	collection->by_record = call->per_record && !groups_path;
	if (collection->by_record)
		warn_of_bare_records(text);
	collection->count = collection->by_record ? layout->record_count : layout->part_count;
	return list_starts(collection);
}

int
collection_read(struct invocation *call, const char *groups_path, struct collection *collection)
{
	struct input input;
	int found = inputs_peek(&call->inputs, &input);

	*collection = (struct collection){0};
	if (found > 0 && input.kind == STREAM_CDAWG && groups_path)
		return fail_usage(
		    "--groups needs the sequences, not a CDAWG; put cdawg-extract in between");
	if (found < 0 ||
	    (found && input.kind == STREAM_CDAWG ? read_graph(call, input.source, collection)
						 : read_sequences(call, groups_path, collection)))
		return -1;
	call->query.text_count = collection->count;
	for (size_t i = 0; i < collection->count; i++)
		verbose("text %zu is %s", i + 1, collection_name(collection, i));
	return 0;
}

int
collection_need_text(struct collection *collection)
{
	if (!collection->graph)
		return 0;
	return text_init(&collection->text) || cdawg_restore(collection->graph, &collection->text)
	    ? -1
	    : list_starts(collection);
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
