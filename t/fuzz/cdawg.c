/* CDAWG streams: put to each use before the full check, and built anew if they pass it. */
#include "fuzz.h"

#include <stdlib.h>

#include "engine/bucket/bucket.h"
#include "engine/cdawg/cdawg.h"
#include "engine/cdawg/private.h"
#include "word/context.h"

/* A few bytes can hold a text that takes hours to spell. */
enum { LONGEST_TEXT = 1 << 14, LONGEST_PATTERN = 5 };

static int
ignore_context(struct emitter *emitter, const struct context *context)
{
	(void)emitter, (void)context;
	return 0;
}

static int
emit(struct fuzz *fuzz, struct cdawg *graph, enum word_kind kind, const char *type,
    uint64_t min_length, uint64_t max_length)
{
	const struct cdawg_subject *subject = cdawg_subject(graph);
	struct group group = {NULL, &subject->alphabet, subject->both_strands, subject->layout, 0};
	struct query query;

	query_init(&query);
	query.kind = kind;

	query.min_length = min_length;
	query.max_length = max_length;
	query.text_count = kind == WORD_GENERALIZED ? cdawg_text_count(graph) : 0;
	query.compare = ignore_context;
	struct report *report = report_open(
	    fuzz->output, &query, (struct output_form){.type = output_type_named(type)}, 1);
	bool failed = !report || report_begin_group(report, &group) ||
	    cdawg_emit(graph, NULL, report) || report_end_group(report);

	report_free(report);
	return failed ? -1 : 0;
}

static int
emit_narrowly(struct fuzz *fuzz, struct cdawg *graph)
{
	for (uint64_t length = 2; length <= 64; length += length / 2)
		if (emit(fuzz, graph, WORD_ABSENT, "tsv", length, length) ||
		    emit(fuzz, graph, WORD_BISPECIAL, "text", length, length))
			return -1;
	return cdawg_text_count(graph) ? emit(fuzz, graph, WORD_GENERALIZED, "count", 1, 2) : 0;
}

static int
emit_all(struct fuzz *fuzz, struct cdawg *graph)
{
	if (emit(fuzz, graph, WORD_ABSENT, "witness", 1, UINT64_MAX) ||
	    emit(fuzz, graph, WORD_RARE, "text", 1, UINT64_MAX))
		return -1;
	return cdawg_draw(graph, "name", 50, fuzz->output);
}

static int
search(struct fuzz *fuzz, struct cdawg *graph)
{
	struct cdawg_search *index = cdawg_search_new(graph, true);
	uint8_t pattern[LONGEST_PATTERN * CODE_SIZE_MAX];
	int result = index ? 0 : -1;

	for (size_t length = 1; !result && length <= LONGEST_PATTERN; length++) {
		uint64_t *positions, count;
		size_t found;

		code_set(pattern, graph->letter_bits, length - 1,
		    fuzz->data[fuzz->size / (length + 1)] % 2);
		result = cdawg_locate(index, pattern, length, &positions, &found);
		free(positions);
		if (!result && !cdawg_count(index, pattern, length, &count) && count != found)
			abort();
	}
	cdawg_search_free(index);
	return result;
}

/* The full check does not compare the two strands. */
static int
rebuild(struct fuzz *fuzz, struct cdawg *graph)
{
	struct cdawg_plan plan = {
	    .direction = graph->subject.reversed ? CDAWG_REVERSE : CDAWG_FORWARD,
	    .method = fuzz->size % 2 ? CDAWG_ONLINE : CDAWG_SORTED,
	    .threads = 1,
	    .order_suffixes = order_suffixes};
	struct cdawg *built = NULL;
	struct text text;
	uint64_t needed;
	bool failed = text_init(&text) || cdawg_restore(graph, &text) || cdawg_verify(graph) ||
	    cdawg_build(&text, &plan, &built, &needed);

	if (!failed && !text.both_strands &&
	    (built->node_count != graph->node_count || built->edge_count != graph->edge_count))
		abort();
	cdawg_free(built);
	text_free(&text);
	return failed ? -1 : 0;
}

int
fuzz_target(struct fuzz *fuzz)
{
	static int (*const uses[])(struct fuzz *, struct cdawg *) = {
	    emit_narrowly, search, emit_all, rebuild};
	struct buffer facts = {0};

	for (size_t i = 0; i < COUNT_OF(uses); i++) {
		struct cdawg *graph = cdawg_read(fuzz->source, 1);

		if (!graph)
			return -1;
		if (graph->subject.layout->size <= LONGEST_TEXT && uses[i](fuzz, graph)) {
			if (!error_pending())
				abort();
			error_clear();
		}
		cdawg_free(graph);
		fuzz_load(fuzz, fuzz->data, fuzz->size);
	}
	int result = cdawg_describe(fuzz->source, &facts);

	buffer_free(&facts);
	return result;
}
