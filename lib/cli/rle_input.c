/* Reads a command's inputs of any kind as runs, and hands them to the RLE engine. */
#include "cli/rle_input.h"

#include <inttypes.h>

#include "engine/rle/rle.h"
#include "runs/rle_stream.h"

struct run_reading {
	struct invocation *call;
	struct run_pipe *pipe;
	bool notation;
};

/* Unlike an index, a stream of one strand can still be read on both. */
static int
read_stream(const struct invocation *call, struct run_pipe *pipe, struct source *source)
{
	struct rle_reader reader;

	bool failed = rle_read_start(&reader, source) ||
	    invocation_check_index(call, source_name(source), &reader.alphabet, true) ||
	    (call->read.both_strands && alphabet_need_strands(&reader.alphabet, "-r"));

	reader.both_strands |= call->read.both_strands;
	failed = failed || rle_read_runs(&reader, pipe);
	rle_reader_free(&reader);
	return failed ? -1 : 0;
}

static int
read_notation(const struct invocation *call, struct run_pipe *pipe, struct source *source)
{
	const struct read_options *read = &call->read;
	uint64_t records = pipe->records, symbols = pipe->symbols, letters = pipe->letters;

	if (read->regions.count)
		return fail_usage("--region acts on sequence files, not on run notation");
	if (read_options_meet(read, &call->inputs, source_name(source), IS_NOTATION))
		return -1;
	if (run_pipe_read_notation(pipe, source, &read->alphabet, read->both_strands))
		return -1;
	if (pipe->records == records && call->inputs.count > 1)
		warning("%s: the file is empty", source_name(source));
	if (pipe->letters - letters < divide_up(pipe->symbols - symbols, 2))
		warning("%s: most symbols are outside the alphabet (%s); is -a right?",
		    source_name(source), alphabet_name(&pipe->alphabet));
	return 0;
}

static int
read_input(void *context, const struct input *input)
{
	const struct run_reading *reading = context;
	struct invocation *call = reading->call;

	if (input->kind == STREAM_RLE)
		return read_stream(call, reading->pipe, input->source);
	if (!reading->notation)
		return run_pipe_read_sequences(reading->pipe, &call->inputs, &call->read);
	if (input->kind != STREAM_NONE)
		return fail("%s: this is a stream, not run notation; drop --runs",
		    source_name(input->source));
	return read_notation(call, reading->pipe, input->source);
}

int
runs_read(struct invocation *call, struct run_pipe *pipe, bool notation)
{
	if (inputs_each(&call->inputs, read_input, &(struct run_reading){call, pipe, notation}))
		return -1;
	return pipe->records
	    ? 0
	    : fail("no record in the input; is it empty, or did the command before fail?");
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
	struct run_pipe pipe = {0};
	struct run_text *text = rle_text_new(&pipe);
	int result = !text || check_options(call) ? -1 : runs_read(call, &pipe, false);

	if (result == 0) {
		verbose("read %" PRIu64 " letters in %" PRIu64 " runs; records: %" PRIu64,
		    pipe.letters, pipe.runs, pipe.records);
		result = rle_emit(text, &pipe,
		    (struct rle_plan){type, call->per_record, .circular = call->circular}, report);
	}
	rle_text_free(text);
	alphabet_free(&pipe.alphabet);
	return result;
}
