#include "cli/rle_input.h"

#include "base/progress.h"
#include "cli/stream_input.h"
#include "engine/rle/rle.h"
#include "seqio/rle_stream.h"
#include "seqio/run_notation.h"

/* Unlike an index, a stream of one strand can still be read on both. */
static int
pipe_stream(void *pipe, struct invocation *call, struct source *source)
{
	struct rle_reader reader;

	if (rle_read_start(&reader, source) ||
	    invocation_check_index(call, source_name(source), &reader.alphabet, true) ||
	    (call->read.both_strands && alphabet_need_strands(&reader.alphabet, "-r")))
		return -1;
	reader.both_strands |= call->read.both_strands;
	return rle_read_runs(&reader, pipe);
}

static int
pipe_notation_file(const struct invocation *call, struct run_pipe *pipe, struct source *source)
{
	const struct read_options *read = &call->read;
	uint64_t records = pipe->records, symbols = pipe->symbols, letters = pipe->letters;
	enum stream_kind kind;

	if (read->skip_lowercase || read->min_quality || read->reference || read->region_count)
		return fail_usage("--skip-lowercase, --min-quality, --reference and --region act "
				  "on sequence files, not on run notation");
	if (stream_sniff(source, &kind))
		return -1;
	if (kind != STREAM_NONE)
		return fail(
		    "%s: this is a stream, not run notation; drop --runs", source_name(source));
	if (run_pipe_read_notation(pipe, source, &read->alphabet, read->both_strands))
		return -1;
	if (pipe->records == records && call->inputs.count > 1)
		warning("%s: the file is empty", source_name(source));
	if (pipe->letters - letters < divide_up(pipe->symbols - symbols, 2))
		warning("%s: most symbols are outside the alphabet (%s); is -a right?",
		    source_name(source), alphabet_name(&pipe->alphabet));
	return 0;
}

int
runs_read(struct invocation *call, struct run_pipe *pipe, bool notation)
{
	int more;

	while ((more = take_streams(call, STREAM_RLE, pipe_stream, pipe)) > 0) {
		if (!notation)
			return run_pipe_read_sequences(pipe, &call->inputs, &call->read);
		if (pipe_notation_file(call, pipe, call->inputs.current))
			return -1;
		inputs_advance(&call->inputs);
	}
	if (more == 0 && pipe->records == 0)
		return fail("no record in the input; is it empty, or did the command before fail?");
	return more;
}

struct emission {
	struct invocation *call;
	struct report *report;
	unsigned type;
	uint64_t max_length; /* as asked for, before --circular lowers it */
	struct bridges bridges;
};

/* Of those that are not empty. */
static uint64_t
shortest_record(const struct layout *layout, size_t first, size_t end)
{
	uint64_t shortest = UINT64_MAX;

	for (size_t i = first; i < end; i++)
		if (layout->records[i].length)
			shortest = min_u64(shortest, layout->records[i].length);
	return shortest;
}

static int
emit_text(struct emission *emission, struct run_text *text, const char *name)
{
	struct group group = {name, &text->alphabet, text->both_strands, &text->layout};
	uint64_t needed = ((uint64_t)text->count << text->both_strands) * RLE_BYTES_A_RUN;

	if (needed > emission->call->memory)
		return fail("the runs need at least %" PRIu64
			    " MiB; raise -m, or put rle-decode in "
			    "between",
		    divide_up(needed, 1 << 20));
	if (report_begin_group(emission->report, &group) || run_text_add_strand(text) ||
	    rle_find_words(&emission->bridges, text, emission->type, emission->report))
		return -1;
	return report_end_group(emission->report);
}

/* Makes a text of each record, or one of all of them. */
static int
emit_copies(struct emission *emission, const struct run_text *whole)
{
	struct invocation *call = emission->call;
	const struct layout *layout = &whole->layout;
	size_t step = call->per_record ? 1 : layout->record_count;
	struct run_text text = {0};
	uint32_t run = 1;
	bool failed = false;

	for (size_t i = 0; i < layout->record_count && !failed; i += step) {
		if (call->circular)
			call->query.max_length =
			    min_u64(emission->max_length, shortest_record(layout, i, i + step));
		failed = run_text_select(&text, whole, i, i + step, call->circular ? 2 : 1, &run) ||
		    emit_text(emission, &text,
			call->per_record ? layout_name(layout, layout->records[i].name) : NULL);
	}
	run_text_free(&text);
	return failed ? -1 : 0;
}

static int
check_options(const struct invocation *call)
{
	if (call->query.kind != WORD_ABSENT)
		return fail("an RLE stream gives only absent words; put rle-decode in between");
	if (query_bounds_deviation(&call->query))
		return fail_usage("the deviation needs counts, which an RLE stream does not give; "
				  "put rle-decode in between");
	if (call->engine != ENGINE_AUTO)
		return fail_usage(
		    "--engine: an RLE stream has an engine of its own; put rle-decode in between");
	return 0;
}

int
emit_from_rle(struct invocation *call, struct report *report, unsigned type)
{
	struct emission emission = {call, report, type, call->query.max_length, {0}};
	struct run_text text = {0};
	struct run_pipe pipe = {.sink = &run_text_sink, .context = &text};
	int result = check_options(call) ? -1 : runs_read(call, &pipe, false);

	if (result == 0) {
		run_text_close(&text, &pipe);
		verbose("read %" PRIu64 " letters in %" PRIu64 " runs; records: %" PRIu64,
		    pipe.letters, pipe.runs, pipe.records);
		progress_phase("finding words", pipe.runs << pipe.both_strands);
		result = call->per_record || call->circular ? emit_copies(&emission, &text)
							    : emit_text(&emission, &text, NULL);
	}
	bridges_free(&emission.bridges);
	run_text_free(&text);
	return result;
}
