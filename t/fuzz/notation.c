/* Run notation, under a detected alphabet and under given ones, written as an RLE stream. */
#include "fuzz.h"

#include "runs/rle_stream.h"
#include "runs/run_pipe.h"

static int
encode(struct fuzz *fuzz, enum alphabet_kind kind)
{
	struct rle_writer writer = {.output = fuzz->output};
	struct run_pipe pipe = {.sink = &rle_stream_sink, .context = &writer};
	struct alphabet alphabet;

	fuzz_load(fuzz, fuzz->data, fuzz->size);
	alphabet_init(&alphabet, kind);
	bool failed = run_pipe_read_notation(&pipe, fuzz->source, &alphabet, false) ||
	    (pipe.records && rle_write_end(&pipe));

	stream_writer_free(writer.stream);
	alphabet_free(&pipe.alphabet);
	return failed ? -1 : 0;
}

int
fuzz_target(struct fuzz *fuzz)
{
	bool failed = encode(fuzz, ALPHABET_UNKNOWN);

	failed |= encode(fuzz, ALPHABET_PROTEIN) != 0;
	failed |= encode(fuzz, ALPHABET_BYTES) != 0;
	failed |= encode(fuzz, ALPHABET_TOKENS) != 0;
	return failed ? -1 : 0;
}
