/* rle-encode: writes sequences or run notation as a run-length encoded stream. */
#include <inttypes.h>

#include "cli/rle_input.h"
#include "runs/rle_stream.h"

static bool notation;

static int
run(struct invocation *call)
{
	struct rle_writer writer = {.output = call->output};
	struct run_pipe pipe = {
	    .sink = &rle_stream_sink, .context = &writer, .converting = true, .coordinates = true};

	bool failed = output_expect_binary(call->output) || runs_read(call, &pipe, notation) ||
	    rle_write_end(&pipe);

	stream_writer_free(writer.stream);
	alphabet_free(&pipe.alphabet);
	if (failed)
		return -1;
	verbose("wrote %" PRIu64 " letters as %" PRIu64 " runs; the alphabet is %s", pipe.letters,
	    pipe.runs, alphabet_name(&pipe.alphabet));
	return 0;
}

static const struct option_spec own_options[] = {
    {"runs", 0, NULL, "read run notation, a record a line: a c^1000000 b^2", .flag = &notation},
    {0},
};

const struct command this_command = {
    .name = "rle-encode",
    .summary = "Write sequences, or run notation, as a run-length encoded (RLE) stream.",
    .example = "echo 'a c^1000000 b' | rle-encode --runs | maw-emit -c",
    .options = OPTIONS_INPUT | OPTIONS_STRANDS,
    .own_options = own_options,
    .run = run,
};
