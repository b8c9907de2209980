/* stream-info: has each stream's own module check and describe it. */
#include "cli/command.h"
#include "engine/cdawg/cdawg.h"
#include "engine/isaw/isaw.h"
#include "match/reference.h"
#include "runs/rle_stream.h"
#include "seqio/sequence_stream.h"
#include "word/word_stream.h"

static int (*const describe[])(struct source *, struct buffer *) = {
    [STREAM_SEQUENCE] = sequence_describe,
    [STREAM_WORDS] = words_describe,
    [STREAM_CDAWG] = cdawg_describe,
    [STREAM_RLE] = rle_describe,
    [STREAM_ISAW] = isaw_describe,
    [STREAM_REFERENCE] = reference_describe,
};

/* A blank line comes between two streams' facts. */
static int
describe_input(void *output, const struct input *input)
{
	static const char *separator = "";
	struct buffer facts = {0};

	if (input->kind == STREAM_NONE)
		return fail("%s: not a mawtools stream; seq-pack makes one from sequences",
		    source_name(input->source));
	bool failed = buffer_format(&facts, "%skind\t%s\nversion\t%u\n", separator,
			  stream_kind_name(input->kind), input->version) ||
	    describe[input->kind](input->source, &facts) || output_drain(output, &facts);

	separator = "\n";
	buffer_free(&facts);
	return failed ? -1 : 0;
}

static int
run(struct invocation *call)
{
	return inputs_each(&call->inputs, describe_input, call->output);
}

const struct command this_command = {
    .name = "stream-info",
    .summary = "Check streams to their ends, and describe them.",
    .example = "seq-pack genome.fa | stream-info",
    .run = run,
};
