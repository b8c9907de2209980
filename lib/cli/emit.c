#include "cli/emit.h"

#include "cli/cdawg_input.h"
#include "cli/engine.h"
#include "cli/kmer_input.h"
#include "cli/rle_input.h"
#include "cli/texts.h"
#include "word/report.h"

struct emission {
	struct invocation *call;
	struct report *report;
	struct engines *engines;
	uint64_t max_length; /* as asked for, before --circular lowers it */
};

static int
emit_text(void *context, struct text *text, const char *name)
{
	const struct emission *emission = context;
	uint64_t shortest = UINT64_MAX;

	if (emission->call->circular && text_make_circular(text, &shortest))
		return -1;
	emission->call->query.max_length = min_u64(emission->max_length, shortest);
	struct group group = {name, &text->alphabet, text->both_strands, &text->layout};

	if (report_begin_group(emission->report, &group) ||
	    engines_run(emission->engines, text, NULL, emission->report))
		return -1;
	return report_end_group(emission->report);
}

static int
emit_whole_input(
    struct invocation *call, struct reader *reader, struct text *text, struct report *report)
{
	struct emission emission = {call, report, NULL, call->query.max_length};

	if (reader_finish(reader) || !(emission.engines = engines_new(call)))
		return -1;
	int result = texts_each(call, text, emit_text, &emission);

	engines_free(emission.engines);
	return result;
}

static int
emit_from_sequences(struct invocation *call, struct report *report)
{
	struct reader *reader = NULL;
	struct text text;
	int result = -1;

	call->read.anonymous =
	    !call->per_record && !call->circular && call->query.format != FORMAT_WITNESS;
	if (text_init(&text) == 0 && (reader = reader_open(&call->inputs, &call->read, &text)) &&
	    reader_fill(reader) >= 0)
		result = (kmer_suits(call, &text) ? emit_from_kmers : emit_whole_input)(
		    call, reader, &text, report);
	reader_close(reader);
	text_free(&text);
	return result;
}

/* With nothing to read, the fault is the input's and not the option's. */
static int
refuse_type(struct source *source)
{
	const uint8_t *data;
	size_t size;

	if (source_peek(source, 1, &data, &size))
		return -1;
	if (size == 0)
		return fail("%s: no RLE stream; is it empty, or did the command before fail?",
		    source_name(source));
	return fail_usage("--type is for an RLE stream; put rle-encode in between");
}

static int
emit_from_input(struct invocation *call, struct report *report, unsigned type)
{
	enum stream_kind kind = STREAM_NONE;
	struct source *source;
	int found = inputs_current(&call->inputs, &source);

	if (found < 0 || (found && stream_sniff(source, &kind)))
		return -1;
	if (kind == STREAM_RLE)
		return emit_from_rle(call, report, type);
	if (type)
		return refuse_type(source);
	if (kind == STREAM_CDAWG)
		return emit_from_cdawg(call, report);
	return emit_from_sequences(call, report);
}

int
emit_words_of_type(struct invocation *call, unsigned type)
{
	struct report *report = report_open(call->output, &call->query, call->threads);
	bool failed = !report || emit_from_input(call, report, type) || report_finish(report);

	report_free(report);
	return failed ? -1 : 0;
}

int
emit_words(struct invocation *call)
{
	return emit_words_of_type(call, 0);
}
